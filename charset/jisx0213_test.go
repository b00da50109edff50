package charset

import (
	"bytes"
	"testing"
)

func TestJISX0213Codes(t *testing.T) {
	const text = "\\~ｱセ゚𠂉𪚲æ̀˩˥"
	for e, want := range map[*Encoding]string{
		ShiftJIS2004: "\\~\xb1\x83\x9c\xf0\x40\xfc\xf4\x86\x63\x86\x85",
		EUCJIS2004:   "\\~\x8e\xb1\xa5\xfc\x8f\xa1\xa1\x8f\xfe\xf6\xab\xc4\xab\xe5",
	} {
		if got := mustEncode(t, mustLookup(t, e.name), text); string(got) != want {
			t.Errorf("%s: got % X", e.name, got)
		}
	}
}

func TestJISX0213RoundTripAcrossCuts(t *testing.T) {
	for _, e := range []*Encoding{ShiftJIS2004, EUCJIS2004} {
		var all []byte
		pairs := 0
		for _, m := range e.table().codes {
			code := unpack(m.code)
			all = append(append(all, code.Bytes[:code.Len]...), ' ')
			pairs += min(int(m.cell>>24), 1)
		}
		if n := len(e.table().codes); n != 128+63+11233 || pairs != 25 {
			t.Errorf("%s: %d codes, %d pairs", e.name, n, pairs)
		}
		text, _, _ := e.AppendUTF8(nil, all, 0)
		var back bytes.Buffer
		c := NewConverter(&back, UTF8, e)
		for i := range text {
			c.Write(text[i : i+1])
		}
		if err := c.Close(); err != nil || !bytes.Equal(back.Bytes(), all) {
			t.Errorf("%s: the text changed; error %v", e.name, err)
		}
	}
}
