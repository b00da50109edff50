package commands

import (
	"strings"

	"sigma/internal/concordance"
	"sigma/internal/table"
	"sigma/internal/terminal"
)

const (
	widestKwicLabel = 32
	kwicGutter      = "  "
)

// A kwicPrinter prints the lines of a concordance.
type kwicPrinter struct {
	out    *output
	source *kwicSource
	lines  int64

	table  *table.Writer // nil in the text format
	titled bool          // some file has a title or an author

	colored           bool
	width, labelWidth int
	labels            map[*input]string // padded
	blanks            string
	line              []byte
}

func (a *kwicAction) newPrinter(c *call, source *kwicSource) (*kwicPrinter, error) {
	out, err := c.createOutput(a.out, inUTF8)
	if err != nil {
		return nil, err
	}
	p := &kwicPrinter{out: out, source: source, width: a.width, labels: map[*input]string{}}
	for _, in := range source.inputs {
		p.titled = p.titled || workOf(in) != ""
	}
	if a.format != table.Text {
		columns := []string{"file", "offset", "left", "match", "right"}
		if p.titled {
			columns = append(columns, "title", "author")
		}
		p.table = out.startTable(a.format, columns...)
		return p, nil
	}
	if p.titled || source.named {
		for _, in := range source.inputs {
			p.labelWidth = max(p.labelWidth, terminal.Width(kwicLabel(in)))
		}
	}
	p.blanks = strings.Repeat(" ", max(p.width, p.labelWidth))
	p.colored = out.wantsColor(a.color)
	return p, nil
}

// workOf returns the title and the author, as far as they are known.
func workOf(in *input) string {
	title, author := in.field("title"), in.field("author")
	if title == "" || author == "" {
		return title + author
	}
	return title + " / " + author
}

// kwicLabel names a file. Too long a title loses its end, and a path its start.
func kwicLabel(in *input) string {
	if workOf(in) == "" {
		name, _ := concordance.Show(in.Name)
		if end := (concordance.Line{Left: name}).Trim(widestKwicLabel - 1).Left; terminal.Width(name) > widestKwicLabel {
			return "…" + end
		}
		return name
	}
	title, author := in.field("title"), shortenLabel(in.field("author"), widestKwicLabel/2)
	if title != "" && author != "" {
		author = " / " + author
	}
	return shortenLabel(title, widestKwicLabel-terminal.Width(author)) + author
}

func shortenLabel(s string, most int) string {
	s, width := concordance.Show(s)
	if width <= most {
		return s
	}
	return concordance.Line{Right: s}.Trim(most-1).Right + "…"
}

func (p *kwicPrinter) print(l concordance.Line) error {
	p.lines++
	in := p.source.byText[l.Text]
	if p.table != nil {
		return p.printRow(in, l)
	}
	if p.labelWidth > 0 {
		p.styled(terminal.FileName, p.label(in))
		p.line = append(p.line, kwicGutter...)
	}
	left, width := concordance.Show(l.Left)
	match, _ := concordance.Show(l.Match)
	right, _ := concordance.Show(l.Right)
	if p.width > 0 {
		p.line = append(append(append(p.line, p.blanks[:max(p.width-width, 0)]...), left...), kwicGutter...)
	}
	p.styled(terminal.Hit, match)
	if right != "" {
		p.line = append(append(p.line, kwicGutter...), right...)
	}
	p.line = append(p.line, '\n')
	if err := p.flush(); err != nil {
		return err
	}
	return p.out.showNow()
}

func (p *kwicPrinter) label(in *input) string {
	label, ok := p.labels[in]
	if !ok {
		label = kwicLabel(in)
		label += p.blanks[:max(p.labelWidth-terminal.Width(label), 0)]
		p.labels[in] = label
	}
	return label
}

// styled adds text to the line, in a style if there is colour.
func (p *kwicPrinter) styled(style terminal.Style, text string) {
	p.setStyle(style)
	p.line = append(p.line, text...)
	p.setStyle(terminal.Plain)
}

func (p *kwicPrinter) setStyle(style terminal.Style) {
	switch {
	case !p.colored:
	case p.out.c.onScreen:
		// The screen would show an escape code among the text as a sign.
		p.flush() // a failure shows at the next write
		p.out.buf.Flush()
		p.out.c.screen.SetStyle(style)
	default:
		p.line = append(p.line, style...)
	}
}

func (p *kwicPrinter) flush() error {
	line := p.line
	p.line = p.line[:0]
	if p.out.to == inUTF8() {
		return p.out.writeEncoded(line)
	}
	return p.out.writeString(string(line))
}

func (p *kwicPrinter) printRow(in *input, l concordance.Line) error {
	p.table.String(l.File)
	p.table.Int(l.Offset)
	p.table.String(l.Left)
	p.table.String(l.Match)
	p.table.String(l.Right)
	if p.titled {
		p.table.String(in.field("title"))
		p.table.String(in.field("author"))
	}
	return p.table.Err()
}
