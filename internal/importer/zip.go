package importer

import (
	"archive/zip"
	"bufio"
	"compress/flate"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"path"
	"strings"
	"unicode/utf8"

	"sigma/areas"
	"sigma/charset"
)

// An archive may expand to the greater of these. Text shrinks to about a third.
const (
	expansionFloor = 128 << 20
	expansionRatio = 200
)

var errExpansion = fmt.Errorf("expands to more than %d MB and %d times its size; unpack it first if that is meant",
	expansionFloor>>20, expansionRatio)

func expansionLimit(size int64) int64 { return max(expansionFloor, size*expansionRatio) }

// A member locates a file in a zip, so that thousands of zips need not stay open.
type member struct {
	offset, packed int64
	deflated       bool
	crc            uint32
	share          int64 // of the zip's limit, in case the member is a gzip
}

// listZip adds the members of a zip, as if they lay in the given folder.
func (j *job) listZip(f areas.File, full, folder string) error {
	r, err := f.Open(j.ctx)
	if err != nil {
		return err
	}
	defer r.Close()
	archive, err := zip.NewReader(r, f.Size())
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return fmt.Errorf("damaged, or not a zip: %w", err)
	}
	var names []string
	var total uint64
	limit := expansionLimit(f.Size())
	for _, m := range archive.File {
		names = append(names, m.Name)
		if total += min(m.UncompressedSize64, 1<<62); total > uint64(limit) {
			return errExpansion
		}
	}
	encoding, seen := nameEncoding(names), map[string]int{}
	for _, m := range archive.File {
		name := strings.ReplaceAll(decodeName(m.Name, encoding), `\`, "/")
		clean := path.Clean("/" + name)[1:] // no name leads upwards
		if strings.HasSuffix(name, "/") || clean == "" || isHidden(clean) {
			continue
		}
		it := &item{file: f, label: f.String() + ": " + clean, path: path.Join(folder, clean), size: int64(m.UncompressedSize64)}
		if it.member, err = locate(m); err != nil {
			j.fail(withName(it.label, err))
			continue
		}
		it.member.share = int64(float64(limit) * float64(it.size) / float64(max(total, 1)))
		// A zip can hold one name twice.
		seen[clean]++
		it.stamp = stamp{origin: origin{full, fmt.Sprintf("%s/%d", clean, seen[clean])}, version: fmt.Sprintf("%d#%08x", it.size, m.CRC32)}
		j.admit(it)
	}
	return nil
}

func locate(m *zip.File) (*member, error) {
	switch {
	case m.Flags&1 != 0:
		return nil, errors.New("is encrypted; unpack it first")
	case m.Method != zip.Store && m.Method != zip.Deflate:
		return nil, fmt.Errorf("is packed by method %d, not by deflate; unpack it first", m.Method)
	case hasExtension(m.Name, ".zip"):
		return nil, errors.New("is a zip inside a zip; unpack the outer one first")
	}
	offset, err := m.DataOffset()
	if err != nil {
		return nil, fmt.Errorf("damaged: %w", err)
	}
	return &member{offset: offset, packed: int64(m.CompressedSize64), deflated: m.Method == zip.Deflate, crc: m.CRC32}, nil
}

// extract writes the member, which is never more than a byte over its stated size.
func (m *member) extract(w *spool, archive io.ReaderAt, size int64) error {
	var r io.Reader = io.NewSectionReader(archive, m.offset, m.packed)
	if m.deflated {
		r = flate.NewReader(bufio.NewReaderSize(r, 32<<10))
	}
	sum := crc32.NewIEEE()
	n, err := io.Copy(io.MultiWriter(w, sum), io.LimitReader(r, size+1))
	switch {
	case w.err != nil:
		return w.err
	case err != nil:
		return fmt.Errorf("damaged: %w", err)
	case n != size || sum.Sum32() != m.crc:
		return errors.New("damaged: its size or checksum is wrong")
	}
	return nil
}

// nameEncoding guesses the encoding of those names that are not UTF-8. Nothing
// marks it, but it is mostly the Japanese or the Western code page of DOS.
func nameEncoding(names []string) *charset.Encoding {
	var all []byte
	for _, name := range names {
		if !utf8.ValidString(name) {
			all = append(append(all, name...), '\n')
		}
	}
	if all == nil {
		return charset.UTF8
	}
	guess := charset.Detect(all).Encoding
	if guess == charset.ShiftJIS || guess == charset.EUCJP {
		return guess
	}
	// A name is too short for detection to be sure; kana settle it.
	text, _, invalid := charset.ShiftJIS.AppendUTF8(nil, all, 0)
	if invalid < 0 && strings.ContainsFunc(string(text), func(r rune) bool { return 'ぁ' <= r && r <= 'ヶ' }) {
		return charset.ShiftJIS
	}
	// DOS has its accented letters below those of Windows.
	for _, b := range all {
		if 0x80 <= b && b <= 0xa5 {
			if dos, err := charset.Lookup("cp850"); err == nil {
				return dos
			}
		}
	}
	return charset.Windows1252
}

func decodeName(name string, encoding *charset.Encoding) string {
	if utf8.ValidString(name) {
		return name
	}
	text, _, _ := encoding.AppendUTF8(nil, []byte(name), 0)
	return string(text)
}
