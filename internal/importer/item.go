package importer

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"strings"

	"sigma/areas"
)

// An item is one text to import.
type item struct {
	file   areas.File // the text, or its archive
	member *member    // if it is in a zip
	label  string     // for messages
	path   string     // below the folder that was given, with slashes
	size   int64      // before gzip is undone
	stamp  stamp

	name areas.Name
	old  *areas.File // the earlier import, which has that name
}

// slots is the item's share of the memory for reading ahead.
func (it *item) slots() int {
	if hasExtension(it.path, ".gz") {
		return 1 + spoolBytes/slotBytes
	}
	return 1 + int(min(it.size, spoolBytes)/slotBytes)
}

// list adds the items that a name means.
func (j *job) list(name areas.Name) {
	files, err := j.store.Expand(j.ctx, name)
	if err != nil {
		j.fail(err)
	} else if len(files) == 0 {
		j.Warn("%s: the folder is empty", name.Path)
	}
	root, _ := filepath.Abs(name.Path)
	for _, f := range files {
		switch {
		case j.ctx.Err() != nil:
			return
		case f.Err() != nil:
			j.fail(f.Err())
		case f.Kind() == areas.Memo || f.Kind() == areas.Shared:
			j.listStored(f)
		case f.Kind() != areas.External || f.Size() < 0:
			j.fail(fmt.Errorf("%s: only files on disk and named files can be imported; COPY it to one first", f))
		default:
			j.listExternal(f, root)
		}
	}
}

func (j *job) listStored(f areas.File) {
	if j.Prefix != (Prefix{}) {
		j.fail(fmt.Errorf("%s: a stored file is read again under its own name, so it takes no prefix", f))
		return
	}
	if err := j.store.Revisable(f); err != nil {
		j.fail(err)
		return
	}
	if len(j.items) > 0 && j.items[0].name.Kind != f.Kind() {
		j.fail(fmt.Errorf("%s: one import writes to one area", f))
		return
	}
	it := &item{file: f.Original(), label: f.String(), path: f.Source().Path, name: f.Name(), old: &f}
	it.size, it.stamp = it.file.Size(), stampOf(f)
	j.items = append(j.items, it)
}

func (j *job) listExternal(f areas.File, root string) {
	full, err := filepath.Abs(f.String())
	if err != nil {
		j.fail(err)
		return
	}
	below := filepath.Base(full)
	if f.InFolder() {
		// The root may hold wildcards, so only its depth counts.
		depth := strings.Count(strings.TrimSuffix(filepath.ToSlash(root), "/"), "/") + 1
		parts := strings.SplitN(filepath.ToSlash(full), "/", depth+1)
		below = parts[len(parts)-1]
	}
	below = decodeName(below, nameEncoding([]string{below}))
	switch {
	case f.InFolder() && (isHidden(below) || j.Table != nil && j.Table.path == full):
	case hasExtension(below, ".zip"):
		folder := ""
		if f.InFolder() {
			folder = below[:len(below)-len(".zip")]
		}
		if err := j.listZip(f, full, folder); err != nil {
			j.fail(withName(f.String(), err))
		}
	default:
		version := fmt.Sprintf("%d@%d", f.Size(), f.ModTime().UnixNano())
		j.admit(&item{file: f, label: f.String(), path: below, size: f.Size(),
			stamp: stamp{origin: origin{file: full}, version: version}})
	}
}

func (j *job) admit(it *item) {
	if !j.origins[it.stamp.origin] {
		j.origins[it.stamp.origin] = true
		it.name = j.Prefix.name(it.path)
		j.items = append(j.items, it)
	}
}

// isHidden reports whether a path leads through what systems and tools leave
// behind, such as .git and .DS_Store.
func isHidden(name string) bool {
	for part := range strings.SplitSeq(name, "/") {
		if part == "__MACOSX" || strings.HasPrefix(part, ".") || strings.EqualFold(part, "Thumbs.db") {
			return true
		}
	}
	return false
}

func hasExtension(name, extension string) bool { return strings.EqualFold(path.Ext(name), extension) }

// withName makes sure that an error names its file, once.
func withName(label string, err error) error {
	if named, ok := errors.AsType[*fs.PathError](err); ok && named.Path == label || strings.HasPrefix(err.Error(), label+": ") {
		return err
	}
	return fmt.Errorf("%s: %w", label, err)
}
