package table

import (
	"bufio"
	"bytes"

	"sigma/internal/terminal"
)

const gutter = 2 // blanks between columns

// aligned collects the cells of a Text table.
type aligned struct {
	cell   bytes.Buffer // the one being written
	cells  []alignedCell
	headed bool // the first row names the columns
}

type alignedCell struct {
	text  string
	width int
	right bool
}

func (a *aligned) endCell(right bool) {
	text := terminal.Visible(a.cell.String())
	a.cells = append(a.cells, alignedCell{text, terminal.Width(text), right})
	a.cell.Reset()
}

func (a *aligned) writeTo(out *bufio.Writer, columns int) {
	if a.headed && len(a.cells) >= 2*columns {
		for i := range columns {
			a.cells[i].right = a.cells[columns+i].right
		}
	}
	widths := make([]int, columns)
	for i, cell := range a.cells {
		widths[i%columns] = max(widths[i%columns], cell.width)
	}
	// Blanks are owed until text follows them, so that no line ends in blanks.
	owed := 0
	for i, cell := range a.cells {
		padding := widths[i%columns] - cell.width
		if cell.right {
			owed, padding = owed+padding, 0
		}
		for ; owed > 0 && cell.text != ""; owed-- {
			out.WriteByte(' ')
		}
		out.WriteString(cell.text)
		owed += padding + gutter
		if i%columns == columns-1 {
			out.WriteByte('\n')
			owed = 0
		}
	}
	a.cells = nil
}
