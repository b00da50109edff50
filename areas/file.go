package areas

import (
	"errors"
	"math"
	"time"
)

var (
	errChanged    = errors.New("the file has changed since it was found")
	errGone       = errors.New("the text has been dropped since it was found")
	errNotRegular = errors.New("not a regular file")
)

// A File is one file as it was when found. It holds nothing open. A stored
// file keeps its content even if its name is given to another, for as long as
// the backup zone or a hit list keeps the text.
//
// A wildcard can stand for tens of thousands of Files, so they are small and
// are mostly decoded on demand.
type File struct {
	db     *database
	record string // the encoded entry, or the path of an external file
	err    *error
	size   int64  // of a stored file, only if decoded
	run    uint64 // if decoded
	stamp  uint64 // the key in a zone, or an external file's time
	depth  int32
	offset uint32 // if decoded
	kind   Kind

	decoded  bool  // see predecode
	usual    uint8 // one more than the encoding's place in usualEncodings, or 0
	inFolder bool
	pinned   bool // reached through a hit list or Original, so not what its name means
}

func (f File) stored() bool { return f.kind >= Memo }

// entry decodes a stored file's record. Open reports one that makes no sense.
func (f File) entry() entry {
	e, _ := decodeEntry(f.record)
	return e
}

// text decodes no more of a stored file's record than it must.
func (f *File) text() (t text, ok bool) {
	if f.decoded {
		return text{f.run, int64(f.offset), f.size}, true
	}
	d := decoder{rest: f.record}
	d.string()
	t = d.text()
	return t, !d.failed
}

// predecode keeps what a search asks of every file, so that a listing which is
// used again costs no decoding.
func (f *File) predecode() {
	d := decoder{rest: f.record}
	d.string()
	if t := d.text(); !d.failed && t.offset <= math.MaxUint32 {
		f.run, f.offset, f.size, f.decoded = t.run, uint32(t.offset), t.size, true
		d.take(8)
		f.usual = usualEncodingOf(d.find(tagEncoding))
	}
}

// Fits reports whether f is a named MEMO or SIGMA file whose name, less any
// area and owner, fits a pattern.
func (f File) Fits(pattern string) bool {
	if f.kind != Memo && f.kind != Shared {
		return false
	}
	d := decoder{rest: f.record}
	return pattern == "*" || matchWildcards([]byte(foldName(pattern)), []byte(foldName(d.string())))
}

// Kind tells where the file is.
func (f File) Kind() Kind { return f.kind }

// Name is the file's name, spelled as when it was written.
func (f File) Name() Name {
	n := Name{Kind: f.kind, Depth: int(f.depth)}
	switch f.kind {
	case External:
		n.Path = f.record
	case shelved:
		n.Path = f.entry().name
	case Memo, Shared:
		n.Path = f.entry().name
		if f.db.foreign() {
			n.Owner = f.db.owner
		}
	}
	return n
}

// String is the name to show: for an external file, its plain path.
func (f File) String() string {
	if f.kind == External {
		return f.record
	}
	return f.Name().String()
}

// Size is the length in bytes, or -1 for a stream such as a pipe.
func (f File) Size() int64 {
	if f.stored() {
		t, _ := f.text()
		return t.size
	}
	return f.size
}

// ModTime is when the content was written; copying within the stored areas
// keeps it. It is zero for T and -.
func (f File) ModTime() time.Time {
	switch {
	case f.stored():
		return time.Unix(0, f.entry().written)
	case f.kind == External:
		return time.Unix(0, int64(f.stamp))
	}
	return time.Time{}
}

// InFolder reports whether the file was found below an external folder rather
// than named, so that a command may skip it if it is not text.
func (f File) InFolder() bool { return f.inFolder }

// Err tells why the file is known to be unreadable. Open returns it too.
func (f File) Err() error {
	if f.err == nil {
		return nil
	}
	return named(f.String(), *f.err)
}

// Origin is the old name of a file in the backup zone, as ParseName reads it,
// and "" for any other file.
func (f File) Origin() string {
	if f.kind != Backup {
		return ""
	}
	return f.entry().name
}

// key is a stored file's key in its bucket.
func (f File) key() []byte {
	if f.kind.IsZone() {
		return key64(f.stamp)
	}
	return f.db.seal.nameKey(foldName(f.entry().name))
}
