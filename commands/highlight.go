package commands

import (
	"bytes"
	"io"

	"sigma/charset"
	"sigma/internal/hitlist"
	"sigma/internal/terminal"
	"sigma/pmm"
	"sigma/search"
)

// longestColored bounds the memory that colouring a record takes.
const longestColored = 4 << 20

func colorFlag(field *string) param {
	return param{into: choice(field, []string{"auto", "always", "never"}), flag: "color", value: "WHEN", help: "colour the keywords found"}
}

// A highlighter writes records with their keywords in colour.
type highlighter struct {
	c       *call
	out     *output
	query   *search.Query // nil for no colour
	record  bytes.Buffer
	scratch []byte
}

// wantsColor applies --color. A file never gets escape sequences.
func (o *output) wantsColor(when string) bool {
	if o.buf != o.c.stdout || o.to != charset.UTF8 || o.table != nil {
		return false
	}
	return when == "always" || when != "never" && o.c.screen.WantsColor()
}

// setStyle changes the look of what follows, if there is colour.
func (h *highlighter) setStyle(style terminal.Style) {
	switch {
	case h.query == nil:
	case h.c.onScreen:
		// The screen shows an escape code among the text as a sign, so this goes beside it.
		h.out.buf.Flush() // a failure shows at the next write
		h.c.screen.SetStyle(style)
	default:
		h.out.buf.WriteString(string(style))
	}
}

func (h *highlighter) write(e excerpt) error {
	if h.query != nil && e.bytes == nil {
		h.record.Reset()
		if _, err := h.record.ReadFrom(io.LimitReader(e.Reader, longestColored)); err != nil {
			return err
		}
		if h.record.Len() < longestColored {
			e.bytes = h.record.Bytes()
		} else {
			e.Reader = io.MultiReader(&h.record, e.Reader)
		}
	}
	if h.query == nil || e.bytes == nil || len(e.bytes) > longestColored {
		return h.c.copyText(&h.out.textWriter, e)
	}
	found, err := h.query.Occurrences(e.bytes, e.encoding, e.shift)
	if err != nil {
		return err
	}
	written := 0
	for _, o := range found {
		if o.End <= written {
			continue // inside the one before
		}
		start := max(o.Start, written)
		if err := h.writePart(&e, start-written); err != nil {
			return err
		}
		h.setStyle(terminal.Hit)
		err := h.writePart(&e, o.End-start)
		h.setStyle(terminal.Plain)
		if err != nil {
			return err
		}
		written = o.End
	}
	return h.writePart(&e, len(e.bytes))
}

// writePart writes the first n bytes of e and takes them off it.
func (h *highlighter) writePart(e *excerpt, n int) error {
	if n == 0 {
		return nil
	}
	part := *e
	part.bytes = e.bytes[:n]
	h.scratch, e.shift, _ = e.encoding.AppendUTF8(h.scratch[:0], part.bytes, part.shift)
	e.bytes, e.offset = e.bytes[n:], e.offset+int64(n)
	return h.c.copyText(&h.out.textWriter, part)
}

// queryOf compiles the keywords of a hit list again. If it cannot, there is no colour.
func queryOf(settings []hitlist.Setting) *search.Query {
	var spec search.Spec
	for _, setting := range settings {
		switch setting.Name {
		case "delimiter":
			spec.Delimiters = append(spec.Delimiters, setting.Value)
		case "item":
			spec.ItemDelimiters = append(spec.ItemDelimiters, setting.Value)
		case "keyword":
			spec.Keywords = append(spec.Keywords, setting.Value)
		case "regex":
			spec.Regexes, spec.Keywords = append(spec.Regexes, len(spec.Keywords)), append(spec.Keywords, setting.Value)
		case "fold":
			fold, _ := pmm.ParseFold(setting.Value) // it was read once already
			spec.Fold |= fold
		case "fixed-strings":
			spec.Literal = true
		case "exact":
			spec.Exact = true
		}
	}
	query, _ := search.Compile(spec)
	return query
}
