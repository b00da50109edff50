package importer

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"sigma/areas"
)

// maxName leaves room for a number within the longest name that can be stored.
const maxName = 1000

// A Prefix is an area and the start of names in it. The zero value is the MEMO
// area with no prefix.
type Prefix struct {
	shared bool
	start  string // with its dot
}

// ParsePrefix reads a prefix such as AOZORA, S.AOZORA, or S. for the SIGMA area alone.
func ParsePrefix(s string) (Prefix, error) {
	if s == "" {
		return Prefix{}, nil
	}
	n, err := areas.ParseName(strings.TrimSuffix(s, ".") + "._")
	if err != nil || n.Kind != areas.Memo && n.Kind != areas.Shared || strings.ContainsAny(s, "*?'") {
		return Prefix{}, fmt.Errorf("%q cannot begin a stored name; a prefix is like TEXTS or S.TEXTS", s)
	}
	return Prefix{shared: n.Kind == areas.Shared, start: strings.TrimSuffix(n.Path, "_")}, nil
}

// name is what a path is called unless another file has that name.
func (p Prefix) name(source string) areas.Name {
	stem, _ := splitExtension(source)
	stem = strings.Map(func(r rune) rune {
		switch {
		case r == '/':
			return '.'
		case unicode.IsControl(r) || r == '*' || r == '?' || r == '\\':
			return '_'
		}
		return r
	}, stem)
	n := areas.Name{Kind: areas.Memo, Path: norm.NFC.String(p.start + stem)}
	if len(n.Path) > maxName {
		n.Path = strings.ToValidUTF8(n.Path[:maxName], "")
	}
	if p.shared {
		n.Kind = areas.Shared
	}
	return n
}

// splitExtension drops .gz, and then cuts off an extension. The end of vol.2 or
// "Dr. Faust" is none.
func splitExtension(name string) (stem, extension string) {
	if hasExtension(name, ".gz") && len(path.Base(name)) > len(".gz") {
		name = name[:len(name)-len(".gz")]
	}
	extension = path.Ext(name)
	foreign := func(r rune) bool { return r > unicode.MaxASCII || r == ' ' }
	if extension == path.Base(name) || strings.ContainsFunc(extension, foreign) || !strings.ContainsFunc(extension, unicode.IsLetter) {
		return name, ""
	}
	return name[:len(name)-len(extension)], extension
}

// A register knows who has which name in the area. Names are held as keys.
type register struct {
	holders map[string]string      // for messages
	earlier map[lineage]areas.File // imports that no item has claimed yet
}

// A lineage is an origin together with the name that it would get if alone.
type lineage struct {
	origin origin
	key    string
}

// assignNames gives each item the name that it had before, else its own, else
// its own with a number. No file from another origin is ever replaced.
func (j *job) assignNames() error {
	pattern := j.Prefix.name("x")
	pattern.Path = j.Prefix.start + "*"
	files, err := j.store.List(j.ctx, pattern)
	if err != nil {
		return err
	}
	r := register{holders: map[string]string{}, earlier: map[lineage]areas.File{}}
	for _, f := range files {
		r.enter(f, j.Prefix)
	}
	var crowded []*item
	for _, it := range j.items {
		if it.old != nil || r.reclaim(it, it.stamp.origin) || r.reclaim(it, origin{member: it.path}) {
			continue
		}
		if key := it.name.Key(); r.holders[key] == "" {
			r.holders[key] = it.label
		} else {
			crowded = append(crowded, it)
		}
	}
	last := map[string]int{}
	for _, it := range crowded {
		wanted, key := it.name, it.name.Key()
		for r.holders[it.name.Key()] != "" {
			last[key] = max(last[key], 1) + 1
			it.name.Path = wanted.Path + "-" + strconv.Itoa(last[key])
		}
		r.holders[it.name.Key()] = it.label
		j.Warn("%s: named %s, because %s is %s", it.label, it.name, wanted, r.holders[key])
	}
	return j.ctx.Err()
}

func (r *register) enter(f areas.File, prefix Prefix) {
	key, source, from := f.Name().Key(), f.Source().Path, stampOf(f).origin
	r.holders[key] = "taken"
	if from.file == "" {
		return
	}
	// A copy under another name is the user's own, and is left alone.
	own := prefix.name(source).Key()
	if number, ok := strings.CutPrefix(key, own+"-"); key != own && (!ok || strings.Trim(number, "0123456789") != "") {
		return
	}
	if _, err := os.Stat(from.file); errors.Is(err, fs.ErrNotExist) {
		// The source may have moved, and is then known by its path alone.
		from = origin{member: source}
	}
	if _, ok := r.earlier[lineage{from, own}]; !ok {
		r.earlier[lineage{from, own}] = f
	}
}

// reclaim gives an item the name of its earlier import, if there is one.
func (r *register) reclaim(it *item, from origin) bool {
	l := lineage{from, it.name.Key()}
	f, ok := r.earlier[l]
	if ok {
		delete(r.earlier, l)
		it.name, it.old = f.Name(), &f
	}
	return ok
}

// Pattern returns the name that stands for every file with the prefix.
func (p Prefix) Pattern() areas.Name {
	if p.shared {
		return areas.Name{Kind: areas.Shared, Path: p.start + "*"}
	}
	return areas.Name{Kind: areas.Memo, Path: p.start + "*"}
}
