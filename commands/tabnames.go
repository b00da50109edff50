package commands

import (
	"cmp"
	"context"
	"os"
	"path/filepath"
	"strings"
	"time"

	"sigma/areas"
)

// tabPatience is how long Tab tries for a database before it offers nothing from it.
const tabPatience = 200 * time.Millisecond

// tabNames returns the file names that start with typed, in the area that it points at.
func (s *Shell) tabNames(typed string) []tabChoice {
	upper := strings.ToUpper(typed)
	switch {
	case strings.HasPrefix(upper, "X.'"):
		return tabPaths(strings.ReplaceAll(strings.TrimSuffix(typed[3:], "'"), "''", "'"), true)
	case strings.ContainsAny(typed, "/"+string(filepath.Separator)):
		return tabPaths(typed, false)
	case strings.HasPrefix(upper, "S.'"):
		self := areas.New(s.config).Self()
		return startingWith(typed, s.storedNames("S.'*.*'", func(n areas.Name) string {
			n.Owner = cmp.Or(n.Owner, self)
			return n.String()
		}))
	case strings.HasPrefix(upper, "S."):
		return startingWith(typed, s.storedNames("S.*", func(n areas.Name) string { n.Owner = ""; return n.String() }))
	case strings.HasPrefix(upper, "M."):
		return startingWith(typed, s.storedNames("M.*", func(n areas.Name) string {
			return "M." + strings.TrimPrefix(n.String(), "M.")
		}))
	}
	names := s.storedNames("M.*", areas.Name.String)
	if len(upper) > 1 && upper[1] == '.' && strings.Contains("WLIB", upper[:1]) {
		names = append(names, s.storedNames(upper[:2]+"*", func(n areas.Name) string {
			if n.Depth == 1 {
				return upper[:2] + "1"
			}
			return n.String()
		})...)
	}
	return append(startingWith(typed, names), tabPaths(typed, false)...)
}

// storedNames lists a pattern through a store of its own, which has no way to
// ask for a pass number or to print a message.
func (s *Shell) storedNames(pattern string, spell func(areas.Name) string) (names []string) {
	name, err := areas.ParseName(pattern)
	if err != nil {
		return nil
	}
	store := areas.New(areas.Config{Home: s.config.Home, Shared: s.config.Shared, User: s.config.User})
	defer store.Release()
	ctx, cancel := context.WithTimeout(context.Background(), tabPatience)
	defer cancel()
	files, _ := store.List(ctx, name) // what cannot be read is not offered
	for _, f := range files {
		if f.Err() == nil {
			names = append(names, spell(f.Name()))
		}
	}
	return names
}

// tabPaths returns the paths on disk that start with typed, as X.'path' if quoted.
func tabPaths(typed string, quoted bool) (choices []tabChoice) {
	folder, start := filepath.Split(typed)
	entries, _ := os.ReadDir(filepath.Clean(folder))
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), start) || start == "" && entry.Name()[0] == '.' {
			continue
		}
		c := tabChoice{text: folder + entry.Name(), partial: entry.IsDir()}
		if entry.Type()&os.ModeSymlink != 0 {
			info, err := os.Stat(c.text)
			c.partial = err == nil && info.IsDir()
		}
		if c.partial {
			c.text += "/"
		}
		if quoted {
			if c.text = "X.'" + strings.ReplaceAll(c.text, "'", "''"); !c.partial {
				c.text += "'"
			}
		} else if name, err := areas.ParseName(c.text); err != nil || name.Kind != areas.External && name.Kind != areas.Memo {
			c.text = "./" + c.text // a file called W is not the work zone
		}
		choices = append(choices, c)
	}
	return choices
}
