package search

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"

	"sigma/charset"
	"sigma/internal/source"
)

func TestLongRecordIsReadAgain(t *testing.T) {
	long := strings.Repeat("0123456789", 700_000) + "猫"
	data := []byte("first\n" + long + "\n猫\n")
	q, _ := Compile(Spec{Keywords: []string{"猫"}})
	for _, text := range []Text{source.FromBytes("file", data), FromReader("pipe", bytes.NewReader(data))} {
		var got []string
		_, err := q.Run(context.Background(), []Text{text}, Options{Found: func(r *Record) error {
			content, err := io.ReadAll(r.Reader())
			got = append(got, string(content))
			return err
		}})
		if err != nil || !slices.Equal(got, []string{long, "猫"}) {
			t.Errorf("%s: %d records, %v", text.Name, len(got), err)
		}
	}
}

func TestOtherTextsGoOnAfterAFailure(t *testing.T) {
	good := source.FromBytes("good", bytes.Repeat([]byte("cat\n"), 50))
	shrunk := source.FromBytes("shrunk", bytes.Repeat([]byte("dog "), 100))
	shrunk.Size = 5000
	binary := source.FromBytes("binary", []byte("\x7FELF\x00\x00cat"))
	binary.SkipBinary = true
	missing := Text{Name: "missing", Size: 900, Open: func() (source.Reader, error) { return nil, errors.New("gone") }}
	q, _ := Compile(Spec{Keywords: []string{"cat", "dog"}, Delimiters: []string{"\n", "#"}, Formulas: []string{"A1", "A2"}})
	for workers := 1; workers <= 4; workers++ {
		var failures []string
		got, err := q.Run(context.Background(), []Text{missing, good, shrunk, good, binary}, Options{
			Failed: func(text int, err error) { failures = append(failures, fmt.Sprint(text, " ", err)) },
			tuning: source.Tuning{Workers: workers, ChunkSize: 16},
		})
		want := []string{"0 gone", "2 " + source.ErrShrunk.Error(), "4 " + source.ErrBinary.Error()}
		if err != nil || !slices.Equal(got.Questions, []int64{100, 0}) || !slices.Equal(failures, want) {
			t.Errorf("%v, %q, %v", got, failures, err)
		}
	}
}

func TestCancelWhileAPipeIsSilent(t *testing.T) {
	r, w := io.Pipe()
	defer w.Close()
	ctx, cancel := context.WithCancel(context.Background())
	go func() {
		w.Write([]byte("cat\n"))
		cancel()
	}()
	q, _ := Compile(Spec{Keywords: []string{"cat"}})
	if _, err := q.Run(ctx, []Text{FromReader("pipe", r)}, Options{}); err != context.Canceled {
		t.Errorf("got %v", err)
	}
}

func TestOccurrences(t *testing.T) {
	q, _ := Compile(Spec{Keywords: []string{"a...c", "b"}, Delimiters: []string{"#"}, ItemDelimiters: []string{";"}})
	for range 2 { // the second time with a worker that has been used
		got, err := q.Occurrences([]byte("xabc a;bc"), charset.UTF8, 0)
		if want := []Occurrence{{1, 4, 0}, {2, 3, 1}, {7, 8, 1}}; err != nil || !slices.Equal(got, want) {
			t.Errorf("got %v, %v", got, err)
		}
	}
}
