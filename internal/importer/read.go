package importer

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"slices"
	"strings"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/markup"
	"sigma/internal/source"
)

var errBinary = errors.New("is binary, not text; if it is text after all, name its --encoding")

// A work is an item on its way from a worker to the database.
type work struct {
	*item
	done chan struct{}

	original, reading spool
	kind              markup.Kind
	result            areas.Import
	unchanged         bool // only its date was new
	warning           string
	err               error
}

func (w *work) release() {
	w.original.release()
	w.reading.release()
}

// read makes the result.
func (w *work) read(ctx context.Context) (err error) {
	if err := w.load(ctx); err != nil {
		return err
	}
	if w.stamp.sum, err = checksum(&w.original); err != nil {
		return err
	}
	if w.old != nil {
		old := stampOf(*w.old)
		if w.unchanged = old.sum == w.stamp.sum && old.sameApproach(w.stamp); w.unchanged {
			return nil
		}
		w.result.Comment = w.old.Comment()
	}
	if err := w.settleEncoding(); err != nil {
		return err
	}
	if err := w.readText(ctx); err != nil {
		return err
	}
	if guess := w.result.Encoding; guess.Rival != nil {
		w.warning = fmt.Sprintf("read as %s, but it may be %s; --encoding settles it", guess.Encoding.Name(), guess.Rival.Name())
	}
	for _, column := range w.stamp.columns {
		same := func(f areas.Field) bool { return strings.EqualFold(f.Name, column.Name) }
		if i := slices.IndexFunc(w.result.Meta, same); i >= 0 {
			w.result.Meta[i].Value = column.Value
		} else {
			w.result.Meta = append(w.result.Meta, column)
		}
	}
	_, w.result.Extension = splitExtension(w.path)
	w.result.Path, w.result.Stamp, w.result.Original = w.path, w.stamp.String(), w.original.reader()
	return nil
}

// load fills the original, unpacked.
func (w *work) load(ctx context.Context) error {
	r, err := w.file.Open(ctx)
	if err != nil {
		return err
	}
	defer r.Close()
	w.original.reserve(w.size)
	limit := expansionLimit(w.size)
	if w.member != nil {
		limit, err = w.member.share, w.member.extract(&w.original, r, w.size)
	} else {
		err = w.original.fill(r, w.size)
	}
	if err != nil || !startsWith(&w.original, []byte{0x1f, 0x8b, 8}) {
		return err
	}
	packed := w.original
	defer packed.release()
	w.original = spool{}
	var n int64
	unpacked, err := gzip.NewReader(packed.reader())
	if err == nil {
		n, err = io.Copy(&w.original, source.Stoppable(ctx, io.LimitReader(unpacked, limit+1)))
	}
	switch {
	case n > limit:
		return errExpansion
	case err != nil && w.original.err == nil:
		return fmt.Errorf("damaged gzip: %w", err)
	}
	return err
}

func (w *work) settleEncoding() (err error) {
	guess := &w.result.Encoding
	if w.stamp.encoding == "" {
		if *guess, err = charset.DetectReader(w.original.reader(), 0, w.original.size); err != nil {
			return err
		}
		if guess.Binary {
			return errBinary
		}
		return nil
	}
	if guess.Encoding, err = charset.Lookup(w.stamp.encoding); err != nil {
		return err
	}
	if mark := guess.Encoding.BOM(); startsWith(&w.original, mark) {
		guess.BOM = len(mark)
	}
	return w.checkEncoding(guess.Encoding)
}

// checkEncoding looks for signs that the encoding given is not the file's.
func (w *work) checkEncoding(given *charset.Encoding) error {
	head := make([]byte, min(w.original.size, 64<<10))
	n, _ := w.original.reader().ReadAt(head, 0) // a failure shows when it is stored
	end, _ := given.Sync(head[:n], 0, n)
	_, _, invalid := given.AppendUTF8(nil, head[:end], 0)
	switch {
	case invalid < 0:
	case charset.Detect(head).Binary:
		return errors.New("is binary, not text")
	default:
		w.warning = fmt.Sprintf("the bytes at offset %d are not %s; is --encoding right?", invalid, given.Name())
	}
	return nil
}

// readText makes the reading text, if there is markup, and looks through the
// whole file for the JIS X 0213 codes that detection may have missed.
func (w *work) readText(ctx context.Context) (err error) {
	if w.kind = markup.Kind(w.stamp.markup); w.kind == "" {
		if w.kind, err = markup.Detect(w.original.reader(), w.original.size, w.result.Encoding.Encoding); err != nil {
			return err
		}
	}
	if w.kind == markup.None {
		_, err = w.widen()
		return err
	}
	// Such codes show as invalid bytes, so a clean text needs no second pass.
	report, err := w.readMarkup(ctx)
	if report.Invalid >= 0 && ctx.Err() == nil {
		if changed, failure := w.widen(); failure != nil {
			return failure
		} else if changed {
			w.reading.release()
			report, err = w.readMarkup(ctx)
		}
	}
	if err != nil {
		return err
	}
	if report.Invalid >= 0 && w.warning == "" {
		w.warning = fmt.Sprintf("warning: bytes that are not %s, the first at offset %d", report.Encoding.Name(), report.Invalid)
	}
	for _, field := range report.Fields {
		w.result.Meta = append(w.result.Meta, areas.Field{Name: field.Name, Value: field.Value})
	}
	w.result.Markup, w.result.Reading = string(w.kind), w.reading.reader()
	return nil
}

func (w *work) readMarkup(ctx context.Context) (markup.Report, error) {
	w.reading.reserve(w.original.size * 3 / 2)
	return markup.Read(&w.reading, source.Stoppable(ctx, w.original.reader()), w.kind, w.result.Encoding.Encoding)
}

// widen changes a detected encoding to its JIS X 0213 counterpart, if the text needs that.
func (w *work) widen() (changed bool, err error) {
	if w.stamp.encoding != "" {
		return false, nil
	}
	before := w.result.Encoding
	w.result.Encoding, err = before.WidenReader(w.original.reader(), w.original.size)
	return w.result.Encoding.Encoding != before.Encoding, err
}

func startsWith(s *spool, prefix []byte) bool {
	head := make([]byte, len(prefix))
	n, _ := s.reader().ReadAt(head, 0)
	return bytes.Equal(head[:n], prefix)
}

// checksum has 64 bits, from the two sums that processors have instructions for.
func checksum(s *spool) (string, error) {
	a, b := crc32.NewIEEE(), crc32.New(crc32.MakeTable(crc32.Castagnoli))
	_, err := io.Copy(io.MultiWriter(a, b), s.reader())
	return string(b.Sum(a.Sum(nil))), err
}
