package areas

import (
	"encoding/binary"
	"hash/crc32"
	"sync"
)

// A sealer guards every page and record on its way into a database and checks
// it on its way out; bbolt checks only its own meta pages. Nothing else knows
// that the seal is a checksum, or how long a tag is. Pages are opened in place
// and records return their content, as a cipher would need.
type sealer struct{}

var castagnoli = sync.OnceValue(func() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) })

// tagBytes is the length of the tags of n bytes of text.
func (sealer) tagBytes(n int64) int64 { return (n + pageSize - 1) / pageSize * crc32.Size }

// pageSum depends on the page's place, so a sound page in a wrong place fails.
func pageSum(page []byte, run uint64, place int64) uint32 {
	return crc32.Update(uint32(run>>32)^uint32(run)^uint32(place), castagnoli(), page)
}

// sealPages turns b[start:], which begins at the given place of a run, into a
// segment by appending its tags.
func (sealer) sealPages(b []byte, start int, run uint64, place int64) []byte {
	for at, end := start, len(b); at < end; at += pageSize {
		sum := pageSum(b[at:min(at+pageSize, end)], run, place+int64(at-start))
		b = binary.BigEndian.AppendUint32(b, sum)
	}
	return b
}

// openPages reports whether whole pages, from the given place on, fit their tags.
func (sealer) openPages(pages, tags []byte, run uint64, place int64) bool {
	for at := 0; at < len(pages); at += pageSize {
		if pageSum(pages[at:min(at+pageSize, len(pages))], run, place+int64(at)) != binary.BigEndian.Uint32(tags) {
			return false
		}
		tags = tags[crc32.Size:]
	}
	return true
}

func recordSum(key, content []byte) uint32 {
	table := castagnoli()
	return crc32.Update(crc32.Update(0, table, key), table, content)
}

// sealRecord may append to content.
func (sealer) sealRecord(key, content []byte) []byte {
	return binary.BigEndian.AppendUint32(content, recordSum(key, content))
}

// openRecord may return a part of record.
func (sealer) openRecord(key, record []byte) ([]byte, error) {
	n := len(record) - crc32.Size
	if n < 0 || recordSum(key, record[:n]) != binary.BigEndian.Uint32(record[n:]) {
		return nil, errBadRecord
	}
	return record[:n], nil
}
