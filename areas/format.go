package areas

// The database format, version 1.
//
// A database is a bbolt file. Fixed-width numbers are big-endian; "number" is
// an unsigned varint and "string" a number of bytes followed by those bytes.
//
//	bucket    key           value
//	meta      "version"     4 bytes
//	          "backup"      record: number, the bytes in the backup zone
//	          "lock"        only in a protected area: see below
//	settings  name          record: the value as text
//	names     folded name   record: entry
//	W L I B   stamp (8)     record: entry; the greatest stamp is the top
//	runs      run (8)       a bucket: chunk number (4) -> chunk
//	counts    run (8)       record: number of references, then the runs (8 each)
//	                        that this run holds a reference to
//	staged    run (8)       record: the claim (8) of the unfinished write
//	adopted   journal name  empty; the journal is in the log zone already
//	shelf     name          record: entry; the bucket is made when first needed
//
// A record is its content followed by the CRC-32C (4) of its key and content.
//
// A run is a sequence of chunks under a random number. It never changes, and
// goes when its last reference does. A text is a run, an offset and a size. A
// large text has a run to itself and offset 0, and each chunk is one segment of
// chunkSize bytes of text (the last may be shorter). Small texts written
// together are packed into a run of one chunk, each a segment at its offset.
// An empty text has run 0.
//
// A segment is its bytes followed by a tag (4) for each page of pageSize bytes:
// the CRC-32C of the page, started from a value made of the run and the page's
// place in it. The tags stand apart so that pages can be read straight into a
// caller's buffer. Each run has a bucket of its own, because bbolt rewrites the
// neighbours of a value that it adds or removes.
//
//	entry  string name: as written; in the backup zone the old name, as
//	            ParseName reads it; in other zones empty
//	       text
//	       8 bytes: the time of writing, in Unix nanoseconds
//	       fields, up to the end
//	text   number size, 8 bytes run, number offset
//	field  1 byte tag, string value
//
// The value of a field with an odd tag is a text, which the entry holds a
// reference to. So fields unknown to a reader are still copied and counted.
//
//	tag 1  pins: a sequence of (1 byte Kind, number depth, string entry)
//	tag 2  encoding: 1 byte (bits 0-2 the length of the byte-order mark,
//	       bit 3 binary), string name, string name of a rival or empty
//	tag 3  original: the bytes of an imported file with markup, whose entry
//	       has the reading text
//	tag 4  the original's encoding, as in tag 2
//	tag 6  source: strings path, extension, markup, the importer's stamp
//	tag 8  comment: UTF-8
//	tag 10 metadata: a sequence of (string name, string value)
//
// A rewrite takes a pack apart if some of it is dead or its tags change length.
// Each live segment then lies under 4 zero bytes and its old offset (4).
//
// The lock of a protected area is a record of: Argon2id's passes, MiB and lanes
// (1 byte each), a salt (16), and two keys (32 each) under AES-256-GCM with the
// key that Argon2id makes of the pass number. Every other record is a nonce
// (12), its content under AES-256-GCM with the first key, and a tag (16). Pages
// are encrypted where they lie, and their tags are a nonce and a tag. A name's
// key is "?" and, in hexadecimal, half of its HMAC-SHA-256 with the second key.
//
// The shelf holds hidden files of data derived from the texts. Each has a run
// to itself, however small, which nothing else refers to. The numbers of these
// runs begin with the bits 01 and all others with 1, so what a damaged shelf
// leaves behind can be told from real text and dropped. In a protected area the
// key is that of the name with "/" before it. A rewrite omits damaged shelf files.
//
// A stamp is the time of the push, raised if need be to pass the one before.
// A SIGMA database has a backup zone too, so that deleting there copies nothing
// and protected text stays where it is protected. The user sees the two backup
// zones as one, merged by stamp.

import (
	"encoding/binary"
	"fmt"
)

const (
	formatVersion = 1

	pageSize  = 8 << 10
	chunkSize = 1 << 20

	tagPins             = 1
	tagEncoding         = 2
	tagOriginal         = 3
	tagOriginalEncoding = 4
	tagSource           = 6
	tagComment          = 8
	tagMeta             = 10
)

const (
	bucketMeta     = "meta"
	bucketSettings = "settings"
	bucketNames    = "names"
	bucketRuns     = "runs"
	bucketCounts   = "counts"
	bucketStaged   = "staged"
	bucketAdopted  = "adopted"
	bucketShelf    = "shelf"

	keyVersion     = "version"
	keyLock        = "lock"
	keyBackupBytes = "backup"
)

var errBadRecord = fmt.Errorf("%w: a record is unreadable", ErrDamaged)

// A text locates stored bytes.
type text struct {
	run          uint64
	offset, size int64
}

// An entry describes a stored file. Its fields are decoded on demand.
type entry struct {
	name    string
	text    text
	written int64
	fields  string
}

func key64(n uint64) []byte { return binary.BigEndian.AppendUint64(nil, n) }
func key32(n uint32) []byte { return binary.BigEndian.AppendUint32(nil, n) }

func appendString(b []byte, s string) []byte {
	return append(binary.AppendUvarint(b, uint64(len(s))), s...)
}

func (t text) append(b []byte) []byte {
	b = binary.AppendUvarint(b, uint64(t.size))
	b = binary.BigEndian.AppendUint64(b, t.run)
	return binary.AppendUvarint(b, uint64(t.offset))
}

func (e entry) encode() []byte {
	b := e.text.append(appendString(nil, e.name))
	return append(binary.BigEndian.AppendUint64(b, uint64(e.written)), e.fields...)
}

// decodeEntry returns an entry whose strings are parts of record.
func decodeEntry(record string) (entry, error) {
	d := decoder{rest: record}
	e := entry{name: d.string(), text: d.text(), written: int64(d.uint64())}
	e.fields = d.rest
	for d.more() {
		if tag, value := d.byte(), d.string(); tag&1 != 0 {
			inner := decoder{rest: value}
			inner.text()
			d.failed = d.failed || inner.failed
		}
	}
	if d.failed {
		return entry{}, errBadRecord
	}
	return e, nil
}

// eachField is an iterator over the tags and values of the fields.
func (e entry) eachField(yield func(tag byte, value string) bool) {
	d := decoder{rest: e.fields}
	for d.more() && yield(d.byte(), d.string()) {
	}
}

// field returns a decoder of the value under a tag.
func (e entry) field(tag byte) (decoder, bool) {
	for t, value := range e.eachField {
		if t == tag {
			return decoder{rest: value}, true
		}
	}
	return decoder{}, false
}

func (e *entry) addField(tag byte, value []byte) {
	e.fields += string(appendString([]byte{tag}, string(value)))
}

// eachText is an iterator over the texts, other than empty ones, that e refers to.
func (e entry) eachText(yield func(text) bool) {
	if e.text.run != 0 && !yield(e.text) {
		return
	}
	for tag, value := range e.eachField {
		d := decoder{rest: value}
		if t := d.text(); tag&1 != 0 && t.run != 0 && !yield(t) {
			return
		}
	}
}

// A decoder reads a record from the front. After a failure it returns zeros.
type decoder struct {
	rest   string
	failed bool
}

func (d *decoder) more() bool { return d.rest != "" }

func (d *decoder) fail() { *d = decoder{failed: true} }

func (d *decoder) take(n int64) string {
	if n > int64(len(d.rest)) {
		d.fail()
		return ""
	}
	s := d.rest[:n]
	d.rest = d.rest[n:]
	return s
}

func (d *decoder) byte() byte {
	if s := d.take(1); s != "" {
		return s[0]
	}
	return 0
}

func (d *decoder) uint64() uint64 {
	if s := d.take(8); s != "" {
		return binary.BigEndian.Uint64([]byte(s))
	}
	return 0
}

// number accepts 56 bits, so sums of sizes and offsets cannot overflow.
func (d *decoder) number() (n int64) {
	for i := range min(len(d.rest), 8) {
		n |= int64(d.rest[i]&0x7f) << (7 * i)
		if d.rest[i] < 0x80 {
			d.rest = d.rest[i+1:]
			return n
		}
	}
	d.fail()
	return 0
}

func (d *decoder) string() string { return d.take(d.number()) }

// find reads fields up to the one with a tag, and returns a decoder of its value.
func (d *decoder) find(tag byte) decoder {
	for d.more() {
		if found, value := d.byte(), d.string(); found == tag {
			return decoder{rest: value}
		}
	}
	return decoder{}
}

func (d *decoder) text() text {
	return text{size: d.number(), run: d.uint64(), offset: d.number()}
}
