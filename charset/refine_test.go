package charset

import (
	"strings"
	"testing"
)

func TestDetectBeyondTheContest(t *testing.T) {
	gbk, korean := mustLookup(t, "gbk"), mustLookup(t, "euc-kr")
	for _, tc := range []struct {
		text            string
		in, want, rival *Encoding
	}{
		{"アイヌ語のセ゚", ShiftJIS2004, ShiftJIS2004, nil},
		{"森鷗外の小説", ShiftJIS2004, ShiftJIS2004, nil},
		{"アイヌ語のセ゚と𢌞る", EUCJIS2004, EUCJIS2004, nil},
		{"ぐるりと𢌞る", ShiftJIS2004, ShiftJIS, ShiftJIS2004},
		{"髙島屋の①番", ShiftJIS, ShiftJIS, nil},
		{"森鷗外の小説", EUCJP, EUCJP, nil},
		{"a" + strings.Repeat(japaneseSample, 99), ShiftJIS2004, ShiftJIS, nil},
		{strings.Repeat("word ", 99) + "the market’s drop", Windows1252, Windows1252, nil},
		{"这是一个中文的文本文件，用来测试。", gbk, nil, gbk},
		{"이것은 한국어로 쓴 짧은 문서입니다.", korean, nil, korean},
	} {
		got := checkReaderAgrees(t, mustEncode(t, tc.in, tc.text))
		if tc.want != nil && got.Encoding != tc.want || got.Rival != tc.rival {
			t.Errorf("%.30q in %s: got %s, rival %v", tc.text, tc.in.name, got.Encoding.name, got.Rival != nil)
		}
	}
}

func TestWidenSeesTheWholeText(t *testing.T) {
	text := mustEncode(t, ShiftJIS2004, strings.Repeat(japaneseSample, 99)+"セ゚")
	if got := Detect(text).Widen(text).Encoding; got != ShiftJIS2004 {
		t.Errorf("got %s", got.name)
	}
	if got := Detect(text).Widen(append(text, 0xFF)).Encoding; got != ShiftJIS {
		t.Errorf("damaged text: got %s", got.name)
	}
}
