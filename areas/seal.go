package areas

import (
	"encoding/binary"
	"hash/crc32"
	"strings"
	"sync"
)

// A sealer guards every page and record on its way into a database and checks
// it on its way out; bbolt checks only its own meta pages. The seal is a
// checksum or, in a protected area, a cipher; nothing else knows which, or how
// long a tag is. Keys are stored as they are, so one that is made from a name
// or a text must come from nameKey.
type sealer struct {
	key *areaKey // nil unless the area is protected
}

// hiddenMark starts a hidden name. It is a wildcard, so no real name has it.
const hiddenMark = "?"

// nameKey is the key of a folded name. A damaged record is listed under its
// key, which therefore stands for itself.
func (s sealer) nameKey(folded string) []byte {
	switch {
	case s.key == nil:
		return []byte(folded)
	case strings.HasPrefix(folded, hiddenMark):
		return []byte(strings.ToUpper(folded))
	}
	return s.key.hide(folded)
}

var castagnoli = sync.OnceValue(func() *crc32.Table { return crc32.MakeTable(crc32.Castagnoli) })

// tagBytes is the length of the tags of n bytes of text.
func (s sealer) tagBytes(n int64) int64 {
	pages := (n + pageSize - 1) / pageSize
	if s.key != nil {
		return pages * cipherTag
	}
	return pages * crc32.Size
}

// pageSum depends on the page's place, so a sound page in a wrong place fails.
func pageSum(page []byte, run uint64, place int64) uint32 {
	return crc32.Update(uint32(run>>32)^uint32(run)^uint32(place), castagnoli(), page)
}

// sealPages turns b[start:], which begins at the given place of a run, into a
// segment by appending its tags.
func (s sealer) sealPages(b []byte, start int, run uint64, place int64) []byte {
	if s.key != nil {
		return s.key.sealPages(b, start, run, place)
	}
	for at, end := start, len(b); at < end; at += pageSize {
		sum := pageSum(b[at:min(at+pageSize, end)], run, place+int64(at-start))
		b = binary.BigEndian.AppendUint32(b, sum)
	}
	return b
}

// openPages reports whether whole pages, from the given place on, fit their tags.
func (s sealer) openPages(pages, tags []byte, run uint64, place int64) bool {
	if s.key != nil {
		return s.key.openPages(pages, tags, run, place)
	}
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
func (s sealer) sealRecord(key, content []byte) []byte {
	if s.key != nil {
		return s.key.aead.Seal(nil, nil, content, bindRecord(key))
	}
	return binary.BigEndian.AppendUint32(content, recordSum(key, content))
}

// openRecord may return a part of record.
func (s sealer) openRecord(key, record []byte) ([]byte, error) {
	if s.key != nil {
		content, err := s.key.aead.Open(nil, nil, record, bindRecord(key))
		if err != nil {
			return nil, errBadRecord
		}
		return content, nil
	}
	n := len(record) - crc32.Size
	if n < 0 || recordSum(key, record[:n]) != binary.BigEndian.Uint32(record[n:]) {
		return nil, errBadRecord
	}
	return record[:n], nil
}
