package areas

import (
	"io"
	"iter"
	"time"

	"sigma/charset"
)

// A Source tells where an imported file came from, and how it was read.
type Source struct {
	Path      string // below the imported folder, with slashes
	Extension string // with its dot, or ""
	Markup    string // of the original, or "" if there is only one text
	Stamp     string // the importer's own record, by which it sees changes
}

// A Field is one item of metadata.
type Field struct{ Name, Value string }

// An Import is a file for Batch.AddImport.
type Import struct {
	Source
	Original io.Reader
	Encoding charset.Guess // of the original
	Reading  io.Reader     // UTF-8; used only if there is Markup
	Meta     []Field
	Comment  string
}

// Source returns what was noted when the file was imported, or the zero value.
func (f File) Source() Source {
	d := f.storedField(tagSource)
	return Source{Path: d.string(), Extension: d.string(), Markup: d.string(), Stamp: d.string()}
}

// Extension is that of the file that f was imported from, with its dot, or "".
func (f File) Extension() string { return f.Source().Extension }

// Markup names the markup of the Original, or is "" if there is none.
func (f File) Markup() string { return f.Source().Markup }

// Meta yields the names and values of an imported file's metadata, in order.
func (f File) Meta() iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		d := f.storedField(tagMeta)
		for d.more() && yield(d.string(), d.string()) {
		}
	}
}

// Original returns the bytes as imported, with their encoding, under the name
// and metadata of f. It can be read, copied and pinned, but not moved or
// deleted. A file without markup is its own original.
func (f File) Original() File {
	d := f.storedField(tagOriginal)
	if !d.more() {
		return f
	}
	old := f.entry()
	e := entry{name: old.name, text: d.text(), written: old.written}
	for tag, value := range old.eachField {
		switch tag {
		case tagOriginal, tagEncoding:
		case tagOriginalEncoding:
			e.addField(tagEncoding, []byte(value))
		case tagSource:
			source := f.Source()
			e.addField(tag, Source{Path: source.Path, Extension: source.Extension}.encode())
		default:
			e.addField(tag, []byte(value))
		}
	}
	return File{db: f.db, kind: f.kind, stamp: f.stamp, depth: f.depth, record: string(e.encode()), pinned: true}
}

// storedField returns a decoder of a field, which is empty if f has none.
func (f File) storedField(tag byte) decoder {
	if !f.stored() {
		return decoder{}
	}
	d := decoder{rest: f.record}
	d.string()
	d.text()
	d.take(8)
	return d.find(tag)
}

func (s Source) encode() (b []byte) {
	for _, part := range [...]string{s.Path, s.Extension, s.Markup, s.Stamp} {
		b = appendString(b, part)
	}
	return b
}

// Key is the form in which the Paths of stored names are compared.
func (n Name) Key() string { return foldName(n.Path) }

// AddImport is Add for a file with a source, metadata and perhaps two texts.
func (b *Batch) AddImport(dst Name, in Import) error {
	if err := b.admit(dst); err != nil {
		return err
	}
	original, err := b.addText(in.Original)
	if err != nil {
		return err
	}
	e := entry{text: original, written: time.Now().UnixNano()}
	if in.Markup == "" {
		e.addField(tagEncoding, encodeGuess(in.Encoding))
	} else {
		if e.text, err = b.addText(in.Reading); err != nil {
			return err
		}
		e.addField(tagEncoding, encodeGuess(charset.Guess{Encoding: charset.UTF8}))
		e.addField(tagOriginal, original.append(nil))
		e.addField(tagOriginalEncoding, encodeGuess(in.Encoding))
	}
	e.addField(tagSource, in.Source.encode())
	var meta []byte
	for _, field := range in.Meta {
		meta = appendString(appendString(meta, field.Name), field.Value)
	}
	if meta != nil {
		e.addField(tagMeta, meta)
	}
	if in.Comment != "" {
		e.addField(tagComment, []byte(in.Comment))
	}
	b.files = append(b.files, batchFile{dst, e})
	return nil
}

func (b *Batch) addText(content io.Reader) (text, error) {
	w := textWriter{up: b.up, tail: b.tail[:0]}
	b.tail = nil
	if _, err := io.CopyBuffer(&w, content, b.space); err != nil {
		return text{}, err
	}
	t, err := w.finish()
	b.tail = w.tail // nil if it became a chunk
	return t, err
}
