package areas

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"sigma/areas/internal/disk"
)

// external lists what a path means. A file whose name really holds a wildcard
// comes before the wildcard's meaning.
func (s *Store) external(ctx context.Context, path string) (files []File, found bool, err error) {
	info, err := os.Stat(path)
	switch {
	case err == nil:
		files, err = appendExternal(ctx, nil, path, info)
		return files, true, err
	case hasWildcards(path):
	case errors.Is(err, fs.ErrNotExist):
		return nil, false, nil
	default:
		return nil, false, named(path, err)
	}
	paths := glob(path)
	for _, path := range paths {
		if info, err := os.Stat(path); err != nil {
			files = append(files, File{kind: External, record: path, err: new(err)})
		} else if files, err = appendExternal(ctx, files, path, info); err != nil {
			return nil, false, err
		}
	}
	return files, len(paths) > 0, nil
}

func appendExternal(ctx context.Context, files []File, path string, info fs.FileInfo) ([]File, error) {
	if !info.IsDir() {
		return append(files, externalFile(path, info)), nil
	}
	entries, err := disk.Walk(ctx, path)
	files = slices.Grow(files, len(entries))
	for _, e := range entries {
		f := File{kind: External, record: e.Path, size: e.Size, stamp: uint64(e.ModTime), inFolder: true}
		if e.Err != nil {
			f.err = new(e.Err)
		}
		files = append(files, f)
	}
	return files, err
}

func externalFile(path string, info fs.FileInfo) File {
	f := File{kind: External, record: path, size: info.Size(), stamp: uint64(info.ModTime().UnixNano())}
	if !info.Mode().IsRegular() {
		f.size = -1
	}
	return f
}

// A Fingerprint identifies an external file and the state it was in.
type Fingerprint struct {
	Path    string // absolute
	Size    int64
	ModTime int64 // Unix nanoseconds
}

// Fingerprint describes f as it was when found. Only regular external files
// have one.
func (f File) Fingerprint() (mark Fingerprint, ok bool) {
	if f.kind != External || f.size < 0 || f.err != nil {
		return Fingerprint{}, false
	}
	path, err := filepath.Abs(f.record)
	return Fingerprint{path, f.size, int64(f.stamp)}, err == nil
}

// File finds the file again, and fails if it has changed.
func (p Fingerprint) File() (File, error) {
	info, err := os.Stat(p.Path)
	if err != nil {
		return File{}, named(p.Path, err)
	}
	f := externalFile(p.Path, info)
	if f.size != p.Size || int64(f.stamp) != p.ModTime {
		return File{}, named(p.Path, errChanged)
	}
	return f, nil
}

// keepExternal puts a copy of the regular file at path, if there is one, in
// the backup zone.
func (s *Store) keepExternal(ctx context.Context, path string) error {
	info, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	} else if err != nil {
		return named(path, err)
	}
	return s.keepFiles(ctx, []File{externalFile(path, info)})
}

// keepFiles copies external files to the backup zone in one step.
func (s *Store) keepFiles(ctx context.Context, files []File) error {
	up := newUpload(ctx, s.memo)
	defer up.abort()
	entries := make([]entry, len(files))
	for i, f := range files {
		mark, ok := f.Fingerprint()
		if !ok {
			return named(f.String(), errNotRegular)
		}
		var err error
		if entries[i], err = up.importFile(f); err != nil {
			return err
		}
		entries[i].name = Name{Kind: External, Path: mark.Path}.String()
	}
	return up.publish(func(c *change) error {
		for _, e := range entries {
			if err := c.push(Backup, e); err != nil {
				return err
			}
		}
		return nil
	})
}
