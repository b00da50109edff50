package web

import (
	"cmp"
	"context"
	"net/url"
	"slices"
	"strings"

	"sigma/internal/concordance"
)

type kwicAnswer struct {
	Total      int        `json:"total"`
	Files      int        `json:"files"`
	Start      int        `json:"start"`
	Lines      []kwicLine `json:"lines"`
	By         string     `json:"by"`
	GroupCount int        `json:"group_count"`
	Groups     []group    `json:"groups"`
	Command    string     `json:"command"`
}

type kwicLine struct {
	File   string `json:"file"`
	Offset int64  `json:"offset"`
	Left   string `json:"left"`
	Match  string `json:"match"`
	Right  string `json:"right"`
	Title  string `json:"title"`
	Author string `json:"author"`
}

type group struct {
	Value string `json:"value"`
	Label string `json:"label"`
	Hits  int    `json:"hits"`
}

func kwicPage(ctx context.Context, c *catalog, values url.Values) (*kwicAnswer, error) {
	q, err := parseQuestion(values)
	if err != nil {
		return nil, err
	}
	if q.start+q.limit > maxWindow {
		return nil, tooLarge("pages reach only the first %d lines; download the CSV, or narrow the search", maxWindow)
	}
	a := &kwicAnswer{Start: q.start, Lines: []kwicLine{}, By: q.by, Command: q.command(c.library.patterns)}
	best, hits := leaders{order: q.order, size: q.start + q.limit, width: q.width}, map[int]int{}
	err = c.find(ctx, q, func(l concordance.Line) error {
		a.Total++
		hits[l.Text]++
		return best.add(l)
	})
	if err != nil {
		return nil, err
	}
	size := 0
	for _, l := range best.from(q.start) {
		if size += len(l.Left) + len(l.Match) + len(l.Right); size > maxPageBytes {
			return nil, tooLarge("the page takes more than the limit of %d MB; ask for fewer lines or shorter matches", maxPageBytes>>20)
		}
		a.Lines = append(a.Lines, c.describeLine(l))
	}
	groups := c.groups(hits, q.by)
	a.Files, a.GroupCount, a.Groups = len(hits), len(groups), groups[:min(len(groups), maxGroups)]
	return a, nil
}

func (c *catalog) describeLine(l concordance.Line) kwicLine {
	f := c.files[l.Text]
	return kwicLine{l.File, l.Offset, l.Left, l.Match, l.Right, valueOf(f, "title"), valueOf(f, "author")}
}

// groups adds up the hits of each file by a field, largest first.
func (c *catalog) groups(hits map[int]int, by string) []group {
	groups, places := []group{}, map[string]int{}
	for number, n := range hits {
		f := c.files[number]
		var g group
		if by == "file" {
			g.Value = f.String()
			g.Label = cmp.Or(workOf(f), g.Value)
		} else {
			g.Value = firstValue(f, func(name string) bool { return strings.EqualFold(name, by) })
			g.Label = g.Value
		}
		if _, seen := places[g.Value]; !seen {
			places[g.Value], groups = len(groups), append(groups, g)
		}
		groups[places[g.Value]].Hits += n
	}
	slices.SortFunc(groups, func(a, b group) int { return cmp.Or(b.Hits-a.Hits, strings.Compare(a.Value, b.Value)) })
	return groups
}
