package shard

import (
	"bufio"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
)

// A Writer writes a part. A frame is a Begin, its strings, and an End.
type Writer struct {
	out         *bufio.Writer
	sum         uint32
	kind        Kind
	start, body []byte
}

// NewWriter starts a part. A failure to write shows at a later End, or at Close.
func NewWriter(out io.Writer, h Header) *Writer {
	w := &Writer{out: bufio.NewWriterSize(out, 256<<10)}
	w.write([]byte(magic))
	w.Begin(head, int64(h.I), int64(h.N)).Text(h.Command, h.Fingerprint).End()
	return w
}

// Begin starts a frame with its numbers.
func (w *Writer) Begin(kind Kind, numbers ...int64) *Writer {
	w.kind, w.body = kind, binary.AppendUvarint(w.body[:0], uint64(len(numbers)))
	for _, n := range numbers {
		w.body = binary.AppendVarint(w.body, n)
	}
	return w
}

// Text adds strings to the frame.
func (w *Writer) Text(list ...string) *Writer {
	for _, s := range list {
		w.body = append(binary.AppendUvarint(w.body, uint64(len(s))), s...)
	}
	return w
}

// Bytes adds a string to the frame.
func (w *Writer) Bytes(s []byte) *Writer {
	w.body = append(binary.AppendUvarint(w.body, uint64(len(s))), s...)
	return w
}

// End writes the frame.
func (w *Writer) End() error {
	if len(w.body) > maxBody {
		return errors.New("a result of more than 1 GB does not fit in a part")
	}
	w.start = binary.AppendUvarint(append(w.start[:0], byte(w.kind)), uint64(len(w.body)))
	w.write(w.start)
	return w.write(w.body)
}

func (w *Writer) write(p []byte) error {
	w.sum = crc32.Update(w.sum, castagnoli(), p)
	_, err := w.out.Write(p)
	return err
}

// Close marks the part as finished. It does not close the underlying writer.
func (w *Writer) Close() error {
	w.Begin(end).End()
	w.out.Write(binary.BigEndian.AppendUint32(nil, w.sum))
	return w.out.Flush()
}
