package replace

import (
	"context"
	"strings"

	"sigma/charset"
	"sigma/internal/source"
	"sigma/pmm"
)

// An Example is a place at which a pair applies. Its texts are UTF-8.
type Example struct {
	Text        int // the index of its text
	Offset      int64
	Left, Right string // a few characters of the line around it
	Old, New    string
}

// Preview changes nothing. It returns how often each pair would apply, and the
// first place of each that would.
func (r *Replacer) Preview(ctx context.Context, texts []Text, opt Options) (counts []int64, examples map[int]Example, err error) {
	opt.To = charset.UTF8
	j := r.newJob(texts, &opt)
	b, examples := builder{job: j}, map[int]Example{}
	seen := make([]bool, len(r.templates))
	err = j.run(ctx, false, func(c *source.Chunk, p *part) error {
		for _, m := range p.matches {
			if seen[m.Pattern] {
				continue
			}
			example, err := b.example(c, m)
			if err != nil {
				return err
			}
			examples[m.Pattern], seen[m.Pattern] = example, true
		}
		return nil
	})
	return j.counts, examples, err
}

func (b *builder) example(c *source.Chunk, m pmm.Match) (Example, error) {
	const characters, bytes = 7, 28 // of context: what every chunk can see
	enc := c.Encoding
	decode := func(from, to int) string {
		from, shift := enc.Sync(c.Bytes, c.Shift, max(from, 0))
		to, _ = enc.Sync(c.Bytes, c.Shift, min(to, len(c.Bytes)))
		text, _, _ := enc.AppendUTF8(nil, c.Bytes[from:max(from, to)], shift)
		return string(text)
	}
	before, after := decode(m.Start-bytes, m.Start), decode(m.End, m.End+bytes)
	if i := strings.IndexAny(after, "\r\n"); i >= 0 {
		after = after[:i]
	}
	left, right := []rune(before[strings.LastIndexAny(before, "\r\n")+1:]), []rune(after)
	b.chunk, b.out = c, b.out[:0]
	err := b.fill(m, stretch{m.Start, m.End, startShift(c, m.Start), startShift(c, m.End)})
	return Example{
		Text: c.Text, Offset: c.Offset + int64(m.Start), Old: decode(m.Start, m.End), New: string(b.out),
		Left: string(left[max(len(left)-characters, 0):]), Right: string(right[:min(len(right), characters)]),
	}, err
}
