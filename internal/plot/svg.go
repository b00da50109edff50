package plot

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"strconv"

	"sigma/internal/terminal"
)

// Lengths in pixels. A picture grows downwards, so rows never get thinner.
const (
	margin      = 16
	rowHeight   = 20
	headHeight  = 64
	columnWidth = 8 // of a label; generous, since the viewer chooses the font
	plotWidth   = Slices
	countWidth  = 72
	rateWidth   = 72
	rowsPerAxis = 40
	ink         = "#1f5fa8"
)

// A canvas is a picture with a label and a count to the left of each row.
type canvas struct {
	bytes.Buffer
	left int // where the plot starts
	y    int // the top of the next row
}

func newCanvas(title string, labels []string, rows, width int) *canvas {
	columns := 0
	for _, label := range labels {
		columns = max(columns, terminal.Width(fit(label, 2*labelColumns)))
	}
	c := &canvas{left: margin + columns*columnWidth + countWidth, y: headHeight - rowHeight}
	width += c.left + margin
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-size="12" `+
		`font-family="'Hiragino Sans','Yu Gothic','Noto Sans CJK JP',IPAGothic,sans-serif">`+"\n", width, c.y+rows*rowHeight+margin)
	fmt.Fprintf(c, "<title>%s</title>\n"+`<rect width="100%%" height="100%%" fill="white"/>`+"\n", escape(terminal.Visible(title)))
	fmt.Fprintf(c, `<text x="%d" y="28" font-size="16" font-weight="bold">%s</text>`+"\n", margin, escape(fit(title, width/11)))
	return c
}

func escape(s string) string {
	var escaped bytes.Buffer
	xml.EscapeText(&escaped, []byte(s)) // a Buffer cannot fail
	return escaped.String()
}

func (c *canvas) text(x int, anchor, s string) {
	fmt.Fprintf(c, `<text x="%d" y="%d" text-anchor="%s">%s</text>`+"\n", x, c.y+14, anchor, escape(s))
}

func (c *canvas) box(width float64, fill string) {
	fmt.Fprintf(c, `<rect x="%d" y="%d" width="%.1f" height="%d" fill="%s"/>`+"\n", c.left, c.y+2, width, rowHeight-4, fill)
}

func (c *canvas) label(label, count string) {
	c.text(c.left-countWidth, "end", fit(label, 2*labelColumns))
	c.text(c.left-12, "end", count)
}

func (c *canvas) finish() string { return c.String() + "</svg>\n" }

// SVGStrips draws a band for each work, with a line where there are hits. The
// axis is repeated, so that one is in sight wherever a long picture is read.
func SVGStrips(title string, strips []*Strip) string {
	labels := make([]string, len(strips))
	for i, s := range strips {
		labels[i] = s.Label
	}
	axes := (len(strips) + rowsPerAxis - 1) / rowsPerAxis
	c := newCanvas(title, labels, len(strips)+axes, plotWidth)
	for i, s := range strips {
		if i%rowsPerAxis == 0 {
			c.label("", "hits")
			for quarter, anchor := range []string{"start", "middle", "middle", "middle", "end"} {
				c.text(c.left+quarter*plotWidth/4, anchor, strconv.Itoa(quarter*25)+"%")
			}
			c.y += rowHeight
		}
		c.label(s.Label, strconv.FormatInt(s.Count, 10))
		c.box(plotWidth, "#eceff3")
		c.WriteString(`<path stroke="` + ink + `" d="`)
		for x, hits := range s.slices {
			if hits > 0 {
				fmt.Fprintf(c, "M%d.5 %dv%d", c.left+x, c.y+2, rowHeight-4)
			}
		}
		c.WriteString("\"/>\n")
		c.y += rowHeight
	}
	return c.finish()
}

// SVGBars draws a bar for each group, with the rate at its end.
func SVGBars(title string, bars []Bar) string {
	labels := make([]string, len(bars))
	for i, b := range bars {
		labels[i] = b.Label
	}
	c := newCanvas(title, labels, len(bars)+1, plotWidth+rateWidth)
	c.label("", "hits")
	c.text(c.left, "start", rateName)
	for i, share := range shares(bars) {
		c.y += rowHeight
		c.label(bars[i].Label, strconv.FormatInt(bars[i].Count, 10))
		if share > 0 {
			c.box(max(share*plotWidth, 1), ink)
		}
		c.text(c.left+int(share*plotWidth)+6, "start", bars[i].rate())
	}
	return c.finish()
}
