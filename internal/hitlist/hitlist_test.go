package hitlist

import (
	"bytes"
	"fmt"
	"io"
	"strings"
	"testing"

	"sigma/charset"
)

// pinned is the stored form. Lists in users' databases look like this for good.
const pinned = "sigma hits 1\nQ\x02\x01\x07keyword\x03猫" +
	"S\x01A\x01p\x00" + "E\x09shift_jisR\xac\x02\x04\x00\x02\x00\x01" +
	"S\x01-\x00\x01" + "E\x0biso-2022-jpR\x03\x02\x03\x01\x01G-" + "Z"

func TestWriting(t *testing.T) {
	var list bytes.Buffer
	w := NewWriter(&list, Header{2, []Setting{{"keyword", "猫"}}})
	w.Source(Source{"A", "p", false})
	w.Hit(Hit{300, 4, charset.ShiftJIS, 0, []int{0, 1}}, nil)
	w.Source(Source{"-", "", true})
	w.Hit(Hit{3, 2, charset.ISO2022JP, 3, []int{1}}, strings.NewReader("G-"))
	if err := w.Close(); err != nil || list.String() != pinned {
		t.Errorf("got %q, %v", list.String(), err)
	}
}

func describe(list string) (string, error) {
	r, err := NewReader(strings.NewReader(list))
	text := fmt.Sprint(r.Header)
	for err == nil {
		if err = r.Next(); err == nil {
			content, _ := io.ReadAll(r.Content())
			text += fmt.Sprintln(*r.Source, r.Hit.Offset, r.Hit.Size, r.Hit.Encoding.Name(), r.Hit.Shift, r.Hit.Questions, string(content))
		}
	}
	return text, err
}

func TestReading(t *testing.T) {
	want := "{2 [{keyword 猫}]}{A p false} 300 4 shift_jis 0 [0 1] \n{-  true} 3 2 iso-2022-jp 3 [1] G-\n"
	if got, err := describe(pinned); got != want || err != io.EOF {
		t.Errorf("got %q, %v", got, err)
	}
	for n := range len(pinned) {
		if _, err := describe(pinned[:n]); err != ErrDamaged {
			t.Errorf("cut at %d: %v", n, err)
		}
	}
}

func FuzzReader(f *testing.F) {
	f.Add(pinned)
	f.Fuzz(func(t *testing.T, list string) {
		if _, err := describe(list); err == io.EOF && !strings.Contains(list, "Z") {
			t.Error("a list without an end was taken for whole")
		}
	})
}
