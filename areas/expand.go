package areas

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
)

// missing says that a name means no file. It matches fs.ErrNotExist.
type missing string

func (m missing) Error() string      { return string(m) }
func (missing) Is(target error) bool { return target == fs.ErrNotExist }

func notFound(n Name) error {
	why := missing("no such file")
	switch {
	case n.Kind.IsZone() && n.Depth <= 1:
		why = "the zone is empty"
	case n.Kind.IsZone():
		why = "the zone does not hold so many files"
	case hasWildcards(n.Path):
		why = "no file fits"
	}
	return named(n.String(), why)
}

// Expand returns the files that a name means for reading, in name order or
// from the top of a zone. A folder means every file below it, and a bare name
// that is no MEMO file is looked for on disk.
//
// If the name means nothing, the error matches fs.ErrNotExist; an empty folder
// is no error. A file that is there but cannot be read has its own File.Err.
//
// The caller must not modify the slice: for a stored wildcard, later calls may
// return the same one, and then no named file of that database has changed.
// A caller that keeps the slice can tell so by the address of its first element.
func (s *Store) Expand(ctx context.Context, n Name) ([]File, error) {
	files, found, err := s.resolve(ctx, n)
	if n.bare && !found && (err == nil || err == errNoHome) {
		files, found, err = s.external(ctx, n.Path)
	}
	if err == nil && !found {
		err = notFound(n)
	}
	return files, err
}

// Find is Expand for a name that must mean one file.
func (s *Store) Find(ctx context.Context, n Name) (File, error) {
	files, err := s.Expand(ctx, n)
	switch {
	case err != nil:
		return File{}, err
	case len(files) == 0 || files[0].inFolder:
		return File{}, fmt.Errorf("%s: is a folder, where one file is needed", n)
	case len(files) > 1:
		return File{}, fmt.Errorf("%s: %d files fit, where one is needed", n, len(files))
	}
	return files[0], nil
}

// List is Expand for showing or deleting: it never looks for a MEMO name on
// disk, and a name that means nothing gives an empty list. The caller may
// modify the list.
func (s *Store) List(ctx context.Context, n Name) ([]File, error) {
	files, _, err := s.resolve(ctx, n)
	return slices.Clone(files), err
}

func (s *Store) resolve(ctx context.Context, n Name) (files []File, found bool, err error) {
	switch {
	case n.Kind == External:
		return s.external(ctx, n.Path)
	case n.Kind == Terminal || n.Kind == Standard:
		files = []File{{db: s.memo, kind: n.Kind, size: -1}}
	case n.Kind == Memo:
		files, err = s.memo.matching(ctx, n.Path)
	case n.Kind == Shared:
		files, err = s.sharedFiles(ctx, n)
	case n.Kind.IsZone() && n.Depth == All:
		files, err = s.zone(ctx, n.Kind, All)
	case n.Kind.IsZone():
		depth := max(n.Depth, 1)
		files, err = s.zone(ctx, n.Kind, depth)
		files = files[min(depth-1, len(files)):min(depth, len(files))]
	}
	return files, len(files) > 0, err
}

func (db *database) matching(ctx context.Context, pattern string) (files []File, err error) {
	err = db.view(ctx, func(t tables) error {
		files = db.memory.matching(t, foldName(pattern))
		return nil
	})
	return files, err
}

func (db *database) zone(ctx context.Context, kind Kind, depth int) (files []File, err error) {
	err = db.view(ctx, func(t tables) error {
		files = t.zone(kind, depth)
		return nil
	})
	return files, err
}

func (s *Store) sharedFiles(ctx context.Context, n Name) ([]File, error) {
	if !hasWildcards(n.Owner) {
		return s.shared(n.Owner).matching(ctx, n.Path)
	}
	entries, err := os.ReadDir(s.config.Shared)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var all []File
	for _, e := range entries {
		owner, ok := strings.CutSuffix(e.Name(), databaseSuffix)
		if !ok || owner != ownerName(owner) || !matchWildcards([]byte(foldName(n.Owner)), []byte(owner)) {
			continue
		}
		db := s.shared(owner)
		files, err := db.matching(ctx, n.Path)
		if err != nil {
			// One owner's closed or damaged database does not hide the others.
			files = []File{{db: db, kind: Shared, record: string(entry{name: n.Path}.encode()), err: new(err)}}
		}
		all = append(all, files...)
	}
	return all, ctx.Err()
}

// zone lists a zone from the top, to at least the given depth.
func (s *Store) zone(ctx context.Context, kind Kind, depth int) ([]File, error) {
	if kind == Log {
		if err := s.adoptJournals(ctx); err != nil {
			return nil, err
		}
	}
	files, err := s.memo.zone(ctx, kind, depth)
	if kind != Backup || err != nil {
		return files, err
	}
	more, err := s.shared("").zone(ctx, Backup, depth)
	if err != nil {
		return nil, err
	}
	files = append(files, more...)
	slices.SortStableFunc(files, func(a, b File) int { return cmp.Compare(b.stamp, a.stamp) })
	for i := range files {
		files[i].depth = int32(i + 1)
	}
	return files, nil
}
