package importer

import (
	"slices"
	"strconv"
	"strings"

	"sigma/areas"
)

// An origin identifies a text outside the database.
type origin struct {
	file   string // an absolute path
	member string // in that zip, or ""
}

// A stamp is kept with each imported file, and holds all that it was made from.
type stamp struct {
	origin   origin
	version  string // tells without reading that the origin is as it was
	sum      string // tells after reading
	markup   string // as given; "" is auto
	encoding string // as given
	columns  []areas.Field
}

// String is the stored form: the parts in order, each as its length, a colon
// and its bytes.
func (s stamp) String() string {
	parts := []string{s.origin.file, s.origin.member, s.version, s.sum, s.markup, s.encoding}
	for _, column := range s.columns {
		parts = append(parts, column.Name, column.Value)
	}
	var b strings.Builder
	for _, part := range parts {
		b.WriteString(strconv.Itoa(len(part)) + ":" + part)
	}
	return b.String()
}

// stampOf returns the zero stamp for a file that was not imported.
func stampOf(f areas.File) stamp {
	rest := f.Source().Stamp
	next := func() (part string) {
		length, after, _ := strings.Cut(rest, ":")
		n, _ := strconv.Atoi(length)
		n = max(0, min(n, len(after)))
		part, rest = after[:n], after[n:]
		return part
	}
	s := stamp{origin: origin{next(), next()}, version: next(), sum: next(), markup: next(), encoding: next()}
	for rest != "" {
		s.columns = append(s.columns, areas.Field{Name: next(), Value: next()})
	}
	return s
}

// sameApproach reports whether two stamps make the same file of the same bytes.
func (s stamp) sameApproach(t stamp) bool {
	return s.origin == t.origin && s.markup == t.markup && s.encoding == t.encoding && slices.Equal(s.columns, t.columns)
}

// changedItems completes the stamps, and returns the items that must be read.
func (j *job) changedItems() (changed []*item) {
	rows := j.matchRows()
	for _, it := range j.items {
		var old stamp
		if it.old != nil {
			old = stampOf(*it.old)
		}
		s := &it.stamp
		s.markup, s.encoding, s.columns = old.markup, old.encoding, old.columns
		if j.Markup != "" {
			s.markup = strings.TrimPrefix(j.Markup, "auto")
		}
		if j.Encoding != nil {
			s.encoding = j.Encoding.Name()
		}
		if row := rows[it]; row != nil {
			s.columns = row.fields
		}
		if s.version != "" && s.version == old.version && s.sameApproach(old) {
			j.summary.Unchanged++
		} else {
			changed = append(changed, it)
		}
	}
	return changed
}
