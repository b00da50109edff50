package table

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"os"

	"sigma/internal/terminal"
)

const (
	gutter  = 2        // blanks between columns
	maxHeld = 16 << 20 // bytes of cells; more go to a temporary file
)

// aligned collects the cells of a Text table, whose widths depend on every row.
type aligned struct {
	cell   bytes.Buffer // the one being written
	headed bool         // the first row names the columns

	// held has each cell as its size, twice its width plus 1 if it is aligned to
	// the right, and its text.
	held   []byte
	spill  *os.File
	count  int
	widths []int
	rights []bool // of the second row, which the names follow
}

func (a *aligned) endCell(right bool, columns int) error {
	text, width := a.cell.Bytes(), a.cell.Len()
	for _, b := range text {
		if b < ' ' || b > '~' {
			shown := terminal.Visible(a.cell.String())
			text, width = []byte(shown), terminal.Width(shown)
			break
		}
	}
	if a.widths == nil {
		a.widths, a.rights = make([]int, columns), make([]bool, columns)
	}
	column, form := a.count%columns, 2*width
	if right {
		form++
	}
	if a.widths[column] = max(a.widths[column], width); a.count/columns <= 1 {
		a.rights[column] = right
	}
	a.held = append(binary.AppendUvarint(binary.AppendUvarint(a.held, uint64(len(text))), uint64(form)), text...)
	a.cell.Reset()
	if a.count++; len(a.held) < maxHeld {
		return nil
	}
	return a.spillHeld()
}

func (a *aligned) spillHeld() (err error) {
	if a.spill == nil {
		if a.spill, err = os.CreateTemp("", "sigma-table-"); err != nil {
			return err
		}
		// Where an open file can be removed, not even a kill leaves it behind.
		os.Remove(a.spill.Name())
	}
	_, err = a.spill.Write(a.held)
	a.held = a.held[:0]
	return err
}

func (a *aligned) writeTo(out *bufio.Writer, columns int) error {
	var all io.Reader = bytes.NewReader(a.held)
	if a.spill != nil {
		defer os.Remove(a.spill.Name())
		defer a.spill.Close()
		all = io.MultiReader(io.NewSectionReader(a.spill, 0, 1<<62), all)
	}
	cells := bufio.NewReaderSize(all, 64<<10)
	const blanks = "                                "
	var text []byte
	// Blanks are owed until text follows them, so that no line ends in blanks.
	owed := 0
	for i, column := 0, 0; i < a.count; i++ {
		size, _ := binary.ReadUvarint(cells) // a failure is met again below
		form, err := binary.ReadUvarint(cells)
		if text = append(text[:0], make([]byte, size)...); err == nil {
			_, err = io.ReadFull(cells, text)
		}
		if err != nil {
			return err
		}
		padding, right := a.widths[column]-int(form/2), form%2 == 1
		if a.headed && i < columns {
			right = a.rights[column]
		}
		if right {
			owed, padding = owed+padding, 0
		}
		for ; owed > 0 && size > 0; owed -= min(owed, len(blanks)) {
			out.WriteString(blanks[:min(owed, len(blanks))])
		}
		out.Write(text)
		owed += padding + gutter
		if column++; column == columns {
			out.WriteByte('\n')
			column, owed = 0, 0
		}
	}
	*a = aligned{}
	return nil
}
