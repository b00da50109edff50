package areas

import (
	"context"
	"errors"
)

var errNotStored = errors.New("not a stored file")

// Comment is the note on a stored file. It goes with the file to other stored
// names and to the backup zone.
func (f File) Comment() string {
	if !f.stored() {
		return ""
	}
	d, _ := f.entry().field(tagComment)
	return d.rest
}

// setComment replaces the comment; "" is none.
func (e *entry) setComment(comment string) {
	old := *e
	e.fields = ""
	for tag, value := range old.eachField {
		if tag != tagComment {
			e.addField(tag, []byte(value))
		}
	}
	if comment != "" {
		e.addField(tagComment, []byte(comment))
	}
}

// SetComment gives stored files a comment, or with "" takes theirs away. The
// files of one database change in one step.
func (s *Store) SetComment(ctx context.Context, comment string, files ...File) error {
	groups := map[*database][]File{}
	for _, f := range files {
		if !f.stored() {
			return named(f.String(), errNotStored)
		}
		if err := errors.Join(f.Err(), f.removable()); err != nil {
			return err
		}
		groups[f.db] = append(groups[f.db], f)
	}
	for db, group := range groups {
		if err := db.update(ctx, func(c *change) error { return c.comment(group, comment) }); err != nil {
			return err
		}
	}
	return nil
}

func (c *change) comment(files []File, comment string) error {
	for _, f := range files {
		if err := c.expect(f); err != nil {
			return err
		}
		e, _, err := c.unlink(f.kind, f.key())
		if err != nil {
			return err
		}
		e.setComment(comment)
		if err := c.link(f.kind, f.key(), e); err != nil {
			return err
		}
	}
	return nil
}
