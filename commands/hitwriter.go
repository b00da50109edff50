package commands

import (
	"bytes"
	"fmt"
	"io"

	"sigma/areas"
	"sigma/internal/hitlist"
	"sigma/search"
)

// A hit list finds each source again by its place, which is one of these. A
// source with none, such as standard input, has its records in the list.
const (
	pinnedPlace   = "pin %d"        // which of the list's pins
	externalPlace = "file %d %d %q" // its fingerprint: size, time and path
	sealedPlace   = "protected %s"  // a reference, so that no protected text lies in the list

	// markupPlace goes before a place whose offsets are those of a reading text.
	markupPlace = "markup %s %s " // the kind, and the file's encoding
)

// A hitWriter puts a hit list on the index zone.
type hitWriter struct {
	file *areas.Writer
	list *hitlist.Writer
	pins []areas.File

	last     *input
	embedded bool // whether the records of last go in the list
	content  bytes.Reader
}

func (c *call) newHitWriter(questions int, settings []hitlist.Setting) (*hitWriter, error) {
	file, err := c.store.Create(c.ctx, areas.Name{Kind: areas.Index}, areas.WriteOptions{})
	if err != nil {
		return nil, err
	}
	header := hitlist.Header{Questions: questions, Settings: settings}
	return &hitWriter{file: file, list: hitlist.NewWriter(file, header)}, nil
}

func (w *hitWriter) add(in *input, record *search.Record) error {
	if in != w.last {
		if err := w.beginSource(in); err != nil {
			return err
		}
	}
	var content io.Reader
	switch {
	case !w.embedded:
	case record.Bytes() != nil:
		w.content.Reset(record.Bytes())
		content = &w.content
	default:
		content = record.Reader()
	}
	return w.list.Hit(hitlist.Hit{
		Offset: record.Offset, Size: record.Size, Encoding: record.Encoding, Shift: record.Shift, Questions: record.Questions,
	}, content)
}

func (w *hitWriter) beginSource(in *input) error {
	source := hitlist.Source{Name: in.Name}
	if mark, ok := in.file.Fingerprint(); ok {
		source.Place = fmt.Sprintf(externalPlace, mark.Size, mark.ModTime, mark.Path)
	} else if reference, ok := in.file.Reference(); ok {
		source.Place = fmt.Sprintf(sealedPlace, reference)
	} else if in.file.Pinnable() {
		source.Place = fmt.Sprintf(pinnedPlace, len(w.pins))
		w.pins = append(w.pins, in.file)
	} else {
		source.Embedded = true
	}
	if m := in.marked; m != nil && m.read && !source.Embedded {
		source.Place = fmt.Sprintf(markupPlace, m.kind, m.encoding.Name()) + source.Place
	}
	w.last, w.embedded = in, source.Embedded
	return w.list.Source(source)
}

func (w *hitWriter) commit() error {
	if err := w.list.Close(); err != nil {
		return err
	}
	w.file.SetPins(w.pins)
	return w.file.Commit()
}

func (w *hitWriter) abort() { w.file.Abort() }
