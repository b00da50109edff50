package web

import (
	"slices"
	"sync"

	"sigma/areas"
	"sigma/internal/where"
)

// A catalog is the served files at one moment, in the order in which KWIC reads them.
type catalog struct {
	library *library
	files   []areas.File
	runs    []run

	// Most requests need neither of these.
	byName func() map[string]int
	fields func() []field
}

// A run is neighbouring files of one database.
type run struct {
	shelf    areas.Shelf
	from, to int
}

func newCatalog(l *library, shelves []areas.Shelf, lists [][]areas.File) *catalog {
	c := &catalog{library: l, files: slices.Concat(lists...)}
	end := 0
	for i, list := range lists {
		if i == 0 || shelves[i] != shelves[i-1] {
			c.runs = append(c.runs, run{shelf: shelves[i], from: end})
		}
		end += len(list)
		c.runs[len(c.runs)-1].to = end
	}
	c.byName = sync.OnceValue(func() map[string]int {
		numbers := make(map[string]int, len(c.files))
		for i, f := range c.files {
			numbers[f.String()] = i
		}
		return numbers
	})
	c.fields = sync.OnceValue(func() []field { return surveyFields(c.files) })
	return c
}

// checkFields refuses a condition on a field that no file has, as --where does.
func (c *catalog) checkFields(conditions []where.Condition) error {
	for _, condition := range conditions {
		if !slices.ContainsFunc(c.fields(), func(f field) bool { return condition.Names(f.Name) }) {
			return badRequest("no file has the field %s", condition.Field)
		}
	}
	return nil
}

// fits reports whether a file meets every condition.
func fits(f areas.File, conditions []where.Condition) bool {
	for _, condition := range conditions {
		if !condition.Holds(firstValue(f, condition.Names)) {
			return false
		}
	}
	return true
}

func firstValue(f areas.File, wanted func(name string) bool) string {
	for name, value := range f.Meta() {
		if wanted(name) {
			return value
		}
	}
	return ""
}

func valueOf(f areas.File, field string) string {
	return firstValue(f, func(name string) bool { return name == field })
}

// workOf returns the title and the author, as far as they are known.
func workOf(f areas.File) string {
	title, author := valueOf(f, "title"), valueOf(f, "author")
	if title == "" || author == "" {
		return title + author
	}
	return title + " / " + author
}

func metaOf(f areas.File) map[string]string {
	meta := map[string]string{}
	for name, value := range f.Meta() {
		if _, seen := meta[name]; !seen {
			meta[name] = value
		}
	}
	return meta
}
