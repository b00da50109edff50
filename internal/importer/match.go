package importer

import (
	"path"
	"path/filepath"
	"strings"

	"sigma/areas"
)

// matchRows finds the row of each item, and reports the rows that it cannot use.
func (j *job) matchRows() map[*item]*row {
	if j.Table == nil {
		return nil
	}
	// The ways to call a file, the most exact first.
	var indexes [4]map[string][]*item
	for i := range indexes {
		indexes[i] = map[string][]*item{}
	}
	for _, it := range j.items {
		for i, spellings := range it.spellings() {
			for _, spelling := range spellings {
				key := pathKey(spelling)
				if known := indexes[i][key]; len(known) == 0 || known[len(known)-1] != it {
					indexes[i][key] = append(known, it)
				}
			}
		}
	}
	rows := map[*item]*row{}
	for i := range j.Table.rows {
		r := &j.Table.rows[i]
		var found []*item
		for _, index := range indexes {
			if found = index[pathKey(r.file)]; found != nil {
				break
			}
		}
		switch {
		case r.file == "" || len(found) == 0:
			j.Warn("%s:%d: no file is called %q", j.Table.name, r.line, r.file)
		case len(found) > 1:
			j.Warn("%s:%d: %q may be %s or %s; give its path", j.Table.name, r.line, r.file, found[0].label, found[1].label)
		case rows[found[0]] != nil:
			j.Warn("%s:%d: ignored, because line %d is for %q too", j.Table.name, r.line, rows[found[0]].line, r.file)
		default:
			rows[found[0]] = r
		}
	}
	if missing := len(j.items) - len(rows); missing > 0 {
		j.Warn("%s has no row for %d of %d files", j.Table.name, missing, len(j.items))
	}
	return rows
}

func (it *item) spellings() [4][]string {
	stem, extension := splitExtension(it.path)
	return [...][]string{
		{it.path, it.label, filepath.ToSlash(it.stamp.origin.file)},
		{stem + extension, stem, it.name.Path},
		{path.Base(it.path), path.Base(stem + extension)},
		{path.Base(stem)},
	}
}

func pathKey(name string) string {
	return areas.Name{Path: path.Clean(strings.ReplaceAll(name, `\`, "/"))}.Key()
}
