package commands

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"sigma/areas"
)

// transfer is COPY and MOVE, and their short forms for the work zone.
func (c *call) transfer(from []areas.Name, to areas.Name, move bool) error {
	var transfers []areas.Transfer
	seen := map[areas.File]bool{}
	naming := namingFor(to)
	for _, pattern := range from {
		files, err := c.store.Expand(c.ctx, pattern)
		if err != nil {
			return err
		}
		if len(files) == 0 {
			return fmt.Errorf("%s: the folder is empty", pattern)
		}
		for _, f := range files {
			name, err := naming.apply(to, pattern, f)
			if err != nil {
				return err
			}
			if !seen[f] {
				transfers, seen[f] = append(transfers, areas.Transfer{From: f, To: name}), true
			}
		}
	}
	var total int64
	for _, t := range transfers {
		total += max(t.From.Size(), 0)
	}
	c.ctx = areas.WithProgress(c.ctx, c.progress(total))
	pushes := to.Kind.IsZone() && to.Depth == 0
	switch {
	case naming == asGiven && len(transfers) == 1:
		return c.transferOne(transfers[0].From, to, move)
	case naming == asGiven && !pushes:
		return fmt.Errorf("%d files cannot all become %s; give a folder (out/) or a name with a * (NEW.*), or join them with CATENATE", len(transfers), to)
	case move:
		return c.store.MoveAll(c.ctx, transfers)
	}
	return c.store.CopyAll(c.ctx, transfers)
}

func (c *call) transferOne(from areas.File, to areas.Name, move bool) error {
	if to.Kind.IsZone() && from.Name() == to {
		return fmt.Errorf("%s: source and destination are the same file", to)
	}
	switch {
	case to.Kind == areas.Terminal:
		if err := refuseHitList(from); err != nil {
			return err
		}
		if err := c.list([]*input{c.newInput(from, nil)}, outputSpec{}); err != nil || !move || c.failed {
			return err
		}
		return c.store.Delete(c.ctx, from) // the screen keeps nothing, so the backup zone must
	case move:
		return c.store.Move(c.ctx, from, to)
	}
	return c.store.Copy(c.ctx, from, to)
}

// A naming is the way in which a destination gives each file its new name.
type naming int

const (
	asGiven naming = iota
	intoFolder
	byStar
)

func namingFor(to areas.Name) naming {
	if strings.Count(to.Path, "*") == 1 {
		return byStar
	}
	if to.Kind == areas.External {
		if info, err := os.Stat(to.Path); err == nil && info.IsDir() || os.IsPathSeparator(to.Path[len(to.Path)-1]) {
			return intoFolder
		}
	}
	return asGiven
}

// apply returns the new name of f, which was found by the pattern.
func (n naming) apply(to, pattern areas.Name, f areas.File) (areas.Name, error) {
	if n == asGiven {
		return to, nil
	}
	own := f.Name().Path
	switch {
	case own == "":
		return to, fmt.Errorf("%s has no name of its own to take to %s; give the whole name", f, to)
	case f.Kind() == areas.External:
		own = pathBelow(pattern.Path, f)
		if n == byStar {
			own = strings.TrimSuffix(own, filepath.Ext(own))
			own = strings.ReplaceAll(own, string(os.PathSeparator), ".")
		}
	case n == byStar:
		own = wildParts(pattern.Path, own)
	default:
		own += ".txt"
	}
	if n == intoFolder {
		if !filepath.IsLocal(own) {
			return to, fmt.Errorf("%s cannot be a file's name in %s", own, to)
		}
		to.Path = filepath.Join(to.Path, own)
		return to, nil
	}
	to.Path = strings.Replace(to.Path, "*", own, 1)
	return areas.ParseName(to.String()) // for the normal form of a stored name
}

// pathBelow is a disk file's path below the folder that was named, or else its last part.
func pathBelow(folder string, f areas.File) string {
	if below, err := filepath.Rel(folder, f.String()); f.InFolder() && err == nil && filepath.IsLocal(below) {
		return below
	}
	return filepath.Base(f.String())
}

// wildParts drops the dotted parts of a name that the pattern spells out before
// its first wildcard: A.B.* leaves C.D of A.B.C.D.
func wildParts(pattern, name string) string {
	fixed := pattern[:max(strings.IndexAny(pattern, "*?"), 0)]
	parts := strings.SplitN(name, ".", strings.Count(fixed, ".")+1)
	return parts[len(parts)-1]
}
