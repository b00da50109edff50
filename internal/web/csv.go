package web

import (
	"bufio"
	"context"
	"net/http"
	"net/url"
	"slices"

	"sigma/areas"
	"sigma/internal/concordance"
	"sigma/internal/table"
)

// A download is complete before any of it is sent, so that a refusal never
// looks like a short file.
type download struct {
	catalog *catalog
	lines   []concordance.Line
	titled  bool // some selected file has a title or an author
}

func kwicDownload(ctx context.Context, c *catalog, values url.Values) (*download, error) {
	q, err := parseQuestion(values)
	if err != nil {
		return nil, err
	}
	all := leaders{order: q.order, size: maxCSVLines, width: q.width}
	err = c.find(ctx, q, func(l concordance.Line) error {
		if len(all.lines) == maxCSVLines {
			return tooLarge("there are more than the %d lines that a download can have; narrow the search", maxCSVLines)
		}
		return all.add(l)
	})
	if err != nil {
		return nil, err
	}
	titled := slices.ContainsFunc(c.files, func(f areas.File) bool { return workOf(f) != "" && fits(f, q.where) })
	return &download{c, all.from(0), titled}, nil
}

func sendCSV(w http.ResponseWriter, d *download) {
	w.Header().Set("Content-Type", "text/csv; charset=utf-8")
	w.Header().Set("Content-Disposition", `attachment; filename="kwic.csv"`)
	columns := []string{"file", "offset", "left", "match", "right"}
	if d.titled {
		columns = append(columns, "title", "author")
	}
	out := bufio.NewWriter(w)
	t := table.NewWriter(out, table.CSV, columns...)
	for _, line := range d.lines {
		l := d.catalog.describeLine(line)
		t.String(l.File)
		t.Int(l.Offset)
		t.String(l.Left)
		t.String(l.Match)
		t.String(l.Right)
		if d.titled {
			t.String(l.Title)
			t.String(l.Author)
		}
		if t.Err() != nil {
			return // the client has gone
		}
	}
	if t.Close() == nil {
		out.Flush()
	}
}
