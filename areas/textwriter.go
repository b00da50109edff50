package areas

import (
	"bytes"
	"cmp"
	"io"
	"time"

	"sigma/charset"
)

// A textWriter cuts one new text into the chunks of an upload.
type textWriter struct {
	up   *upload
	text text   // so far; it has a run once it has filled a chunk
	tail []byte // not yet in a chunk
}

func (w *textWriter) Write(p []byte) (int, error) {
	if err := cmp.Or(w.up.err, w.up.ctx.Err()); err != nil {
		return 0, err
	}
	for done := 0; done < len(p); {
		if len(w.tail) == chunkSize {
			w.cut()
			if err := w.up.stageIfFull(); err != nil {
				return done, err
			}
			w.tail = w.up.buffer()
		}
		n := min(len(p)-done, chunkSize-len(w.tail))
		w.tail = append(w.tail, p[done:done+n]...)
		done += n
	}
	return len(p), nil
}

// cut makes the tail the next chunk of the text's own run.
func (w *textWriter) cut() {
	if w.text.run == 0 {
		w.text.run = w.up.newRun()
	}
	id := chunkID{w.text.run, uint32(w.text.size / chunkSize)}
	w.up.queue(chunk{id, w.up.seal.sealPages(w.tail, 0, id.run, w.text.size)})
	w.text.size += int64(len(w.tail))
	w.tail = nil
}

// finish ends the text.
func (w *textWriter) finish() (text, error) {
	if w.text.run == 0 && len(w.tail) <= packLimit {
		return w.up.addSmall(w.tail)
	}
	w.cut()
	return w.text, w.up.stageIfFull()
}

// finishFile ends the text and makes it a file in the given encoding, or in
// the one detected.
func (w *textWriter) finishFile(dst Name, given *charset.Encoding) (entry, error) {
	inMemory := w.text.run == 0
	var content io.ReaderAt = bytes.NewReader(w.tail)
	t, err := w.finish()
	if err != nil {
		return entry{}, err
	}
	if !inMemory {
		// Detection may need any part of the text, so it reads it back.
		if err := w.up.stage(); err != nil {
			return entry{}, err
		}
		self := File{db: w.up.db, kind: dst.Kind, record: string(entry{name: dst.Path}.encode())}
		content = readerOf(w.up.ctx, self, t)
	}
	guess, err := detect(content, t.size, given)
	if err != nil {
		return entry{}, err
	}
	e := entry{text: t, written: time.Now().UnixNano()}
	e.addField(tagEncoding, encodeGuess(guess))
	return e, nil
}

// importFile copies a file from outside the upload's database.
func (u *upload) importFile(src File) (entry, error) {
	if !src.stored() {
		w := textWriter{up: u}
		if err := src.copyTo(u.ctx, &w); err != nil {
			return entry{}, err
		}
		return w.finishFile(Name{Kind: Memo, Path: src.String()}, nil)
	}
	old := src.entry()
	t, err := u.importText(src, old.text)
	if err != nil {
		return entry{}, err
	}
	e := entry{text: t, written: old.written}
	for tag, value := range old.eachField {
		switch {
		case tag == tagPins: // they mean nothing in another database
		case tag&1 == 0:
			e.addField(tag, []byte(value))
		default:
			d := decoder{rest: value}
			if t, err = u.importText(src, d.text()); err != nil {
				return entry{}, err
			}
			e.addField(tag, t.append(nil))
		}
	}
	return e, nil
}

func (u *upload) importText(src File, t text) (text, error) {
	w := textWriter{up: u}
	if err := readerOf(u.ctx, src, t).copyTo(&w); err != nil {
		return text{}, err
	}
	return w.finish()
}
