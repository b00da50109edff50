package shard

import (
	"bytes"
	"testing"
)

func samplePart() []byte {
	var part bytes.Buffer
	w := NewWriter(&part, Header{Place{2, 3}, "KWIC", "0123"})
	w.Begin(Line, 0, 1<<40).Text("left", "", "right").End()
	w.Begin(Counts, -1).End()
	w.Close()
	return part.Bytes()
}

// copyPart writes again what it reads.
func copyPart(part []byte) ([]byte, error) {
	r, err := NewReader(bytes.NewReader(part))
	if err != nil {
		return nil, err
	}
	var out bytes.Buffer
	w := NewWriter(&out, r.Header)
	err = r.Each(func(f *Frame) error {
		w.Begin(f.Kind, f.Numbers...)
		for _, s := range f.Strings {
			w.Bytes(s)
		}
		return w.End()
	})
	w.Close()
	return out.Bytes(), err
}

func TestEveryFaultIsFound(t *testing.T) {
	part := samplePart()
	if got, err := copyPart(part); err != nil || !bytes.Equal(got, part) {
		t.Fatalf("got %q, %v; want %q", got, err, part)
	}
	if _, err := copyPart(append(samplePart(), 0)); err != ErrDamaged {
		t.Errorf("a byte too many: %v", err)
	}
	for i := range part {
		if _, err := copyPart(part[:i]); err != ErrUnfinished {
			t.Errorf("cut at %d: %v", i, err)
		}
		for bit := range 8 {
			changed := bytes.Clone(part)
			changed[i] ^= 1 << bit
			if _, err := copyPart(changed); err == nil {
				t.Errorf("bit %d of byte %d is not checked", bit, i)
			}
		}
	}
}

func FuzzReader(f *testing.F) {
	f.Add(samplePart())
	f.Fuzz(func(t *testing.T, part []byte) {
		first, err := copyPart(part)
		if err != nil {
			return
		}
		if second, err := copyPart(first); err != nil || !bytes.Equal(first, second) {
			t.Errorf("%q is copied as %q, %v", first, second, err)
		}
	})
}
