package terminal

import (
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
)

func testScreen(t *testing.T) (*Screen, *strings.Builder) {
	t.Setenv("TERM", "xterm")
	out := new(strings.Builder)
	s := NewScreen(out, out)
	s.size = func() (int, int) { return 41, 4 }
	return s, out
}

func TestPageCountsWrappedRows(t *testing.T) {
	for text, want := range map[string]string{
		"a\nb\nc\nd\n":           "a\nb\nc\n",
		"abcde\nabcde\nabcde\nf": "abcde\nabcde\nabcde\n",
		"あいうえおかきく":               "あいうえおか",
		"ｱｲｳｴｵか\u3099き\u3099く\u3099け\u3099こ": "ｱｲｳｴｵか\u3099き\u3099く\u3099け\u3099",
	} {
		s, _ := testScreen(t)
		s.pager.keyboard = os.Stdin
		if got := text[:s.fit([]byte(text), 5, 4)]; got != want {
			t.Errorf("%q: the page holds %q, want %q", text, got, want)
		}
	}
}

func TestProgressWaitsAndMakesWay(t *testing.T) {
	s, out := testScreen(t)
	add := s.StartProgress("COPY", 4e6)
	s.bar.due = time.Now().Add(time.Hour)
	if add(1e6); out.Len() > 0 {
		t.Fatalf("drawn too soon: %q", out)
	}
	s.bar.due = time.Time{}
	add(1e6)
	s.Write([]byte("result\n"))
	s.EndProgress()
	if want := "\rCOPY [###----]  50% 2.0 MB of 4.0 MB\x1b[K" + eraseLine + "result\n"; out.String() != want {
		t.Errorf("got %q, want %q", out, want)
	}
}

func TestMuteLastsUntilReset(t *testing.T) {
	s, out := testScreen(t)
	s.Write([]byte("half \xe7"))
	s.Mute()
	s.Write([]byte("\x8c\xab dropped \xe7"))
	s.Reset()
	s.Write([]byte("next"))
	if want := "half \nnext"; out.String() != want {
		t.Errorf("got %q, want %q", out, want)
	}
}

func TestInColumns(t *testing.T) {
	got := inColumns([]string{"猫猫", "a", "b", "c", "d"}, 10, 2)
	if want := "猫猫  b\na     c\nand 1 more\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestHistoryIsTrimmed(t *testing.T) {
	h := &History{path: filepath.Join(t.TempDir(), "new", "history")}
	for i := range 2*historyLines + 1 {
		h.Add(strconv.Itoa(i))
	}
	kept := h.load()
	if len(kept) != historyLines || kept[historyLines-1] != h.last || !slices.Equal(h.load(), kept) {
		t.Errorf("%d lines are kept", len(kept))
	}
}
