package importer

import (
	"encoding/csv"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"sigma/areas"
)

// A Table is metadata from a spreadsheet, with a row for each file.
type Table struct {
	name string
	path string // absolute, so that it is not imported with its own folder
	rows []row
}

type row struct {
	line   int
	file   string
	fields []areas.Field
}

// headerReach is how many rows may stand above the header.
const headerReach = 20

// ParseTable reads CSV or TSV. The header is the first row with a file column.
func ParseTable(name, text string) (*Table, error) {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(strings.TrimRight(text, "\x1a"))
	text = norm.NFC.String(text)
	for _, separator := range ",;\t|" {
		r := csv.NewReader(strings.NewReader(text))
		r.Comma, r.FieldsPerRecord, r.LazyQuotes, r.TrimLeadingSpace = separator, -1, true, separator != '\t'
		for range headerReach {
			header, err := r.Read()
			if err != nil {
				break
			}
			if key := fileColumn(header); key >= 0 && len(header) > 1 {
				t := &Table{name: name}
				t.path, _ = filepath.Abs(name)
				r.LazyQuotes = !hasOpenQuote(text, separator)
				return t, t.readRows(r, header, key)
			}
		}
	}
	return nil, fmt.Errorf(`%s: no header with a column "file" and at least one more, parted by commas, semicolons or tabs`, name)
}

// hasOpenQuote reports whether a cell begins with a quote that is never closed.
// Reading leniently would then swallow the rows after it.
func hasOpenQuote(text string, separator rune) bool {
	quoted, atStart := false, true
	for i := 0; i < len(text); i++ {
		c := text[i]
		atEnd := i+1 == len(text) || strings.ContainsRune("\n"+string(separator), rune(text[i+1]))
		switch {
		case c != '"':
		case !quoted:
			quoted = atStart
		case atEnd:
			quoted = false
		case text[i+1] == '"':
			i++
		default:
			return true
		}
		atStart = c == '\n' || rune(c) == separator || atStart && c == ' '
	}
	return quoted
}

func fileColumn(header []string) int {
	for _, name := range [...]string{"file", "filename", "file name", "file_name", "path", "ファイル", "ファイル名", "datei"} {
		if i := slices.IndexFunc(header, func(cell string) bool { return strings.EqualFold(tidy(cell), name) }); i >= 0 {
			return i
		}
	}
	return -1
}

// tidy makes one line of a cell, without blanks around it.
func tidy(cell string) string {
	return strings.TrimSpace(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, strings.Trim(cell, "\ufeff\u200b")))
}

func (t *Table) readRows(r *csv.Reader, header []string, key int) error {
	for i := range header {
		header[i] = tidy(header[i])
		if header[i] != "" && slices.ContainsFunc(header[:i], func(s string) bool { return strings.EqualFold(s, header[i]) }) {
			return fmt.Errorf("%s: two columns are called %q", t.name, header[i])
		}
	}
	for {
		cells, err := r.Read()
		if err == io.EOF {
			return nil
		} else if err != nil {
			return fmt.Errorf("%s: %w", t.name, err)
		}
		var next row
		next.line, _ = r.FieldPos(0)
		for i, cell := range cells {
			switch cell = tidy(cell); {
			case cell == "":
			case i >= len(header) || header[i] == "" && i > key:
				return fmt.Errorf("%s:%d: %q is in a column without a name", t.name, next.line, cell)
			case i == key:
				next.file = cell
			case header[i] != "":
				next.fields = append(next.fields, areas.Field{Name: header[i], Value: cell})
			}
		}
		if (next.file != "" || next.fields != nil) && next.file != header[key] {
			t.rows = append(t.rows, next)
		}
	}
}
