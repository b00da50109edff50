package ahead

import (
	"errors"
	"testing"
)

func TestOrderAndErrors(t *testing.T) {
	failure := errors.New("failure")
	for _, c := range []struct {
		produced, failAt int
		end, want        error
	}{{5000, -1, nil, nil}, {1 << 40, 3000, nil, failure}, {10, -1, failure, failure}} {
		next, ended := 0, false
		err := Each(func(send func(int) error) error {
			defer func() { ended = true }()
			for i := range c.produced {
				if err := send(i); err != nil {
					return err
				}
			}
			return c.end
		}, func(i int) error {
			if i == c.failAt {
				return failure
			}
			if next++; i != next-1 {
				t.Errorf("got %d for %d", i, next-1)
			}
			return nil
		})
		if err != c.want || !ended || err == nil && next != c.produced {
			t.Errorf("%+v: %v after %d; ended %v", c, err, next, ended)
		}
	}
}
