package areas

import (
	"context"
	"io"
)

// Revisable tells why Revise would refuse f, so that nobody edits in vain.
func (s *Store) Revisable(f File) error {
	if !f.stored() {
		return named(f.String(), errNotStored)
	}
	_, err := s.destination(f.Name())
	return err
}

// Revise gives a stored file new content and keeps its comment and metadata.
// The old content, with any original, goes to the backup zone. A file in a zone
// is found even if others have been pushed on top of it. If it has been changed
// or removed since it was found, nothing is written and revised is false.
func (s *Store) Revise(ctx context.Context, f File, content io.Reader) (revised bool, err error) {
	if err := s.Revisable(f); err != nil {
		return false, err
	}
	w := textWriter{up: newUpload(ctx, f.db)}
	defer w.up.abort()
	if _, err := io.Copy(&w, content); err != nil {
		return false, err
	}
	e, err := w.finishWith(f.Name(), WriteOptions{MetaOf: &f})
	if err != nil {
		return false, err
	}
	e.setComment(f.Comment())
	stale := false
	err = w.up.publish(func(c *change) error {
		if err := c.expect(f); err != nil {
			stale = true
			return err
		}
		return c.placeAt(f.Name(), f.key(), e)
	})
	if stale {
		return false, nil
	}
	return err == nil, err
}
