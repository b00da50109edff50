package commands

import (
	"io"
	"regexp"
	"sync"

	"sigma/charset"
)

// declarationBytes is how much of a text is searched for its XML declaration.
const declarationBytes = 1 << 10

// The group is the encoding attribute, or the empty place where it belongs.
var xmlDeclaration = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^\s*<\?xml\s+version\s*=\s*["'][\d.]+["'](\s+encoding\s*=\s*["'][\w.:-]*["']|)`)
})

// A redeclarer passes on converted text, and makes an XML declaration at its
// start name the new encoding, since parsers believe it. Call flush at the end.
type redeclarer struct {
	w      io.Writer
	to     *charset.Encoding
	head   []byte
	passed bool
}

func (r *redeclarer) Write(p []byte) (int, error) {
	if r.passed {
		return r.w.Write(p)
	}
	if r.head = append(r.head, p...); len(r.head) < declarationBytes {
		return len(p), nil
	}
	return len(p), r.flush()
}

func (r *redeclarer) flush() error {
	if r.passed {
		return nil
	}
	r.passed = true
	_, err := r.w.Write(redeclare(r.head, r.to))
	return err
}

// redeclare corrects the declaration that begins head, which is in the encoding to.
func redeclare(head []byte, to *charset.Encoding) []byte {
	text, _, _ := to.AppendUTF8(nil, head[:min(len(head), declarationBytes)], 0)
	m := xmlDeclaration().FindSubmatchIndex(text)
	if m == nil || m[2] == m[3] && to.BOM() != nil { // Unicode needs no declaring
		return head
	}
	name := to.Name()
	if isUTF16(to) {
		name = "utf-16" // the byte-order mark tells which
	}
	// Both are ASCII, which every encoding holds.
	old, _, _ := to.AppendEncoded(nil, string(text[:m[3]]), 0)
	out, _, _ := to.AppendEncoded(nil, string(text[:m[2]])+` encoding="`+name+`"`, 0)
	return append(out, head[len(old):]...)
}
