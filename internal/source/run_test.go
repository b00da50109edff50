package source

import (
	"bytes"
	"context"
	"errors"
	"os"
	"path/filepath"
	"testing"
)

// A systemFile can be mapped.
type systemFile struct{ *os.File }

func (f systemFile) Descriptor() (uintptr, bool) { return f.Fd(), true }

func largeFile(t *testing.T) (text Text, path string, data []byte) {
	path, data = filepath.Join(t.TempDir(), "large.txt"), bytes.Repeat([]byte("猫と犬\n"), 2_000_000)
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	return Text{Name: "large", Size: int64(len(data)), Open: func() (Reader, error) {
		f, err := os.Open(path)
		return systemFile{f}, err
	}}, path, data
}

func gather(text Text, before func(*Chunk)) (all []byte, err error) {
	err = Run(context.Background(), []Text{text}, Job[[]byte]{
		NewWorker: func() func(*Chunk, *[]byte) error {
			return func(c *Chunk, own *[]byte) error {
				before(c)
				*own = append((*own)[:0], c.Bytes[c.From:c.To]...)
				return nil
			}
		},
		Merge: func(_ *Chunk, own *[]byte) error { all = append(all, *own...); return nil },
	})
	return all, err
}

func TestChunksMakeUpALargeFile(t *testing.T) {
	text, _, want := largeFile(t)
	if got, err := gather(text, func(*Chunk) {}); err != nil || !bytes.Equal(got, want) {
		t.Errorf("%d bytes of %d, %v", len(got), len(want), err)
	}
}

func TestFileCutShortMidwayIsAnError(t *testing.T) {
	text, path, _ := largeFile(t)
	_, err := gather(text, func(c *Chunk) {
		if c.First {
			os.Truncate(path, 0)
		}
	})
	if !errors.Is(err, ErrShrunk) {
		t.Errorf("got %v", err)
	}
}
