package web

import (
	"cmp"
	"context"
	"math"
	"net/url"
	"slices"
	"strings"

	"sigma/areas"
	"sigma/internal/pattern"
)

type corpusAnswer struct {
	Patterns []string `json:"patterns"`
	Files    int      `json:"files"`
	Bytes    int64    `json:"bytes"`
	Fields   []field  `json:"fields"`
	Folds    []string `json:"folds"`
	Limits   limits   `json:"limits"`
}

type field struct {
	Name     string       `json:"name"`
	Distinct int          `json:"distinct"`
	Values   []fieldValue `json:"values"`
}

type fieldValue struct {
	Value string `json:"value"`
	Files int    `json:"files"`
}

func (s *Server) describe(_ context.Context, c *catalog, values url.Values) (*corpusAnswer, error) {
	if err := newParams(values).finish(); err != nil {
		return nil, err
	}
	a := &corpusAnswer{Files: len(c.files), Fields: c.fields(), Folds: strings.Fields(pattern.FoldNames), Limits: s.limits()}
	for _, name := range s.config.Patterns {
		a.Patterns = append(a.Patterns, name.String())
	}
	for _, f := range c.files {
		a.Bytes += max(f.Size(), 0)
	}
	return a, nil
}

// surveyFields returns the fields in the order of their appearance.
func surveyFields(files []areas.File) []field {
	fields, counts := []field{}, map[string]map[string]int{}
	for _, f := range files {
		for name, value := range f.Meta() {
			if counts[name] == nil {
				fields, counts[name] = append(fields, field{Name: name}), map[string]int{}
			}
			counts[name][value]++
		}
	}
	for i := range fields {
		var values []fieldValue
		for value, n := range counts[fields[i].Name] {
			values = append(values, fieldValue{value, n})
		}
		slices.SortFunc(values, func(a, b fieldValue) int { return cmp.Or(b.Files-a.Files, strings.Compare(a.Value, b.Value)) })
		fields[i].Distinct, fields[i].Values = len(values), slices.Clone(values[:min(len(values), maxFieldValues)])
	}
	return fields
}

type filesAnswer struct {
	Total int        `json:"total"`
	Start int        `json:"start"`
	Files []fileInfo `json:"files"`
}

type fileInfo struct {
	File  string            `json:"file"`
	Bytes int64             `json:"bytes"`
	Meta  map[string]string `json:"meta"`
}

func infoOf(f areas.File) fileInfo { return fileInfo{f.String(), f.Size(), metaOf(f)} }

func listFiles(_ context.Context, c *catalog, values url.Values) (*filesAnswer, error) {
	p := newParams(values)
	conditions, limit := p.conditions(), int(p.number("limit", defaultPageLines, 0, maxPageLines))
	a := &filesAnswer{Start: int(p.number("start", 0, 0, math.MaxInt32)), Files: []fileInfo{}}
	if err := cmp.Or(p.finish(), c.checkFields(conditions)); err != nil {
		return nil, err
	}
	for _, f := range c.files {
		if !fits(f, conditions) {
			continue
		}
		if a.Total++; a.Total > a.Start && len(a.Files) < limit {
			a.Files = append(a.Files, infoOf(f))
		}
	}
	return a, nil
}
