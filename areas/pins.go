package areas

import (
	"context"
	"encoding/binary"
	"errors"
	"io"
	"maps"
	"slices"
)

// Pinnable reports whether a hit list can pin the file, which it can if the
// file is in the MEMO database. For a regular external file a hit list can keep
// a Fingerprint; of any other file it must copy what it needs.
func (f File) Pinnable() bool {
	return f.stored() && f.kind != shelved && f.db.owner == "" && f.err == nil
}

// Pins returns the files that were pinned when f was written, in their order
// and under their names of that time. They stay readable for as long as f or
// a copy of it is in the MEMO database; a copy elsewhere has no pins.
func (f File) Pins(ctx context.Context) ([]File, error) {
	if !f.stored() || f.err != nil {
		return nil, f.Err()
	}
	field, ok := f.entry().field(tagPins)
	if !ok {
		return nil, nil
	}
	list, err := io.ReadAll(readerOf(ctx, f, field.text()))
	if err != nil {
		return nil, err
	}
	var files []File
	d := decoder{rest: string(list)}
	for d.more() {
		pin := File{db: f.db, pinned: true, kind: Kind(d.byte()), depth: int32(d.number()), record: d.string()}
		if d.failed || pin.kind != Memo && !pin.kind.IsZone() {
			return nil, named(f.String(), errBadRecord)
		}
		files = append(files, pin)
	}
	return files, nil
}

// pin adds the list of files to e. The list gets a run of its own, which holds
// the files' runs, so copying a hit list costs one reference however long it is.
func (u *upload) pin(e *entry, files []File) error {
	if len(files) == 0 {
		return nil
	}
	var list []byte
	held := map[uint64]bool{}
	for _, f := range files {
		if !f.Pinnable() || f.db.path != u.db.path {
			return named(f.String(), errors.New("only a file of the MEMO area can be pinned, and only there"))
		}
		list = binary.AppendUvarint(append(list, byte(f.kind)), uint64(f.depth))
		list = appendString(list, f.record)
		for t := range f.entry().eachText {
			held[t.run] = true
		}
	}
	w := textWriter{up: u}
	if _, err := w.Write(list); err != nil {
		return err
	}
	w.cut()
	u.runs[w.text.run] = slices.Sorted(maps.Keys(held))
	e.addField(tagPins, w.text.append(nil))
	return nil
}
