package commands

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"sigma/areas"
	"sigma/internal/index"
)

func indexCommand() command {
	return command{
		name: "INDEX", shortest: "IND",
		summary: "keep stored files indexed, so that searches answer at once",
		help: `Indexes the MEMO or SIGMA files whose names fit the patterns, now and from now
on. SEARCH uses the index unasked; it changes the speed, never a result. With no
pattern, INDEX shows the indexes of your two databases. --consolidate makes an
index that has been changed much small and quick again.`,
		examples: []string{"INDEX AOZORA.*", "INDEX", "INDEX --consolidate", "INDEX --drop AOZORA.*"},
		new:      func() action { return new(indexAction) },
	}
}

type indexAction struct {
	names                      []areas.Name
	consolidate, rebuild, drop bool
}

func (a *indexAction) params() []param {
	return []param{
		{into: fileNames(&a.names), operand: true, value: "PATTERN", help: "the names to keep indexed"},
		{into: toggle(&a.consolidate), flag: "consolidate", help: "merge the index into few containers, without what has been deleted"},
		{into: toggle(&a.rebuild), flag: "rebuild", help: "build the index anew, with string entries chosen from today's files"},
		{into: toggle(&a.drop), flag: "drop", help: "stop indexing the patterns; with none, remove the indexes"},
	}
}

// ownAreas names something in each database that one writes to.
func ownAreas() []areas.Name {
	return []areas.Name{{Kind: areas.Memo, Path: "*"}, {Kind: areas.Shared, Path: "*"}}
}

func (a *indexAction) run(c *call) error {
	if a.drop && a.rebuild {
		return errors.New("--drop and --rebuild cannot go together")
	}
	names := a.names
	if len(names) == 0 {
		names = ownAreas()
	}
	var shelves []areas.Shelf
	patterns, labels := map[areas.Shelf][]string{}, map[areas.Shelf]string{}
	for _, name := range names {
		if name.Kind != areas.Memo && name.Kind != areas.Shared {
			return fmt.Errorf("%s: only MEMO and SIGMA files can be indexed; IMPORT stores others", name)
		}
		shelf, err := c.store.Shelf(name)
		if err != nil {
			return err
		}
		if !shelf.Writable() {
			return fmt.Errorf("%s: only its owner can index an area", name)
		}
		if labels[shelf] == "" {
			shelves = append(shelves, shelf)
		}
		if labels[shelf] = "MEMO"; name.Kind == areas.Shared {
			labels[shelf] = "SIGMA"
		}
		if len(a.names) > 0 {
			patterns[shelf] = append(patterns[shelf], name.FoldedPath())
			if files, err := shelf.Files(c.ctx, name.Path); err == nil && len(files) == 0 && !a.drop {
				c.warn("no file fits %s yet", name)
			}
		}
	}
	shown := false
	for _, shelf := range shelves {
		if err := a.change(c, shelf, patterns[shelf]); err != nil {
			return rebuildAdvice(err)
		}
		has, err := c.showIndex(shelf, labels[shelf])
		if err != nil {
			return rebuildAdvice(err)
		}
		shown = shown || has
	}
	if !shown {
		fmt.Fprintln(c.stdout, "nothing is indexed")
	}
	return nil
}

func rebuildAdvice(err error) error {
	if index.IsDamage(err) {
		return fmt.Errorf("%w; CHECK rebuilds a damaged index", err)
	}
	return err
}

func (a *indexAction) change(c *call, shelf areas.Shelf, patterns []string) (err error) {
	keeper := &index.Keeper{Shelf: shelf, Progress: c.progress}
	switch {
	case a.drop && len(patterns) == 0:
		return keeper.Drop(c.ctx)
	case a.rebuild:
		err = keeper.Rebuild(c.ctx)
	}
	if err == nil && len(patterns) > 0 {
		err = keeper.SetPatterns(c.ctx, func(kept []string) ([]string, error) {
			for _, pattern := range patterns {
				switch i := slices.Index(kept, pattern); {
				case a.drop && i < 0:
					return nil, fmt.Errorf("%s is not one of the indexed patterns; INDEX shows them", pattern)
				case a.drop:
					kept = slices.Delete(kept, i, i+1)
				case i < 0:
					kept = append(kept, pattern)
				}
			}
			return kept, nil
		})
	}
	if err == nil && (a.consolidate || a.drop) {
		err = keeper.Consolidate(c.ctx)
	}
	return err
}

// showIndex describes the index of a database, and reports whether it has one.
func (c *call) showIndex(shelf areas.Shelf, label string) (bool, error) {
	x, err := c.openIndex(shelf)
	if err != nil || len(x.Patterns()) == 0 {
		return false, err
	}
	st, err := x.Status(c.ctx)
	if err != nil {
		return false, err
	}
	fmt.Fprintf(c.stdout, "%s: %s\n", label, strings.Join(x.Patterns(), " "))
	fmt.Fprintf(c.stdout, "  indexed  %d texts, %d bytes\n", st.Texts, st.TextBytes)
	fmt.Fprintf(c.stdout, "  waiting  %d texts, %d bytes\n", st.WaitingTexts, st.WaitingBytes)
	fmt.Fprintf(c.stdout, "  index    %d bytes, %d segments, %d string entries\n", st.Bytes, st.Segments, st.Strings)
	fmt.Fprintf(c.stdout, "  blocks   %d, of which %d deleted\n", st.Blocks, st.DeadBlocks)
	if st.GroupsPerMerge > 0 {
		fmt.Fprintf(c.stdout, "  merging  %d%% done\n", 100*st.MergedGroups/st.GroupsPerMerge)
	}
	return true, nil
}

const bufferKey = "index-buffer"

func indexBufferSetting() profileSetting {
	return profileSetting{
		name: "BUFFER", meaning: "bytes of text in the index's input and merge areas", inBytes: true,
		get: indexBuffer,
		set: func(s *areas.Settings, n int64) {
			if s.Other == nil {
				s.Other = map[string]string{}
			}
			s.Other[bufferKey] = strconv.FormatInt(n, 10)
		},
	}
}

func indexBuffer(s *areas.Settings) int64 {
	if n, err := strconv.ParseInt(s.Other[bufferKey], 10, 64); err == nil {
		return n
	}
	return index.DefaultBuffer
}

// keepIndexes follows a command that has changed named files. The command has
// done its work and searches are right in any case, so a failure is a warning.
func (c *call) keepIndexes() {
	for _, shelf := range c.store.Changed() {
		x, err := c.openIndex(shelf)
		if err == nil && len(x.Patterns()) > 0 {
			var settings areas.Settings
			if settings, err = c.store.Settings(c.ctx); err == nil {
				err = (&index.Keeper{Shelf: shelf, Buffer: indexBuffer(&settings), Progress: c.progress, Known: x}).Keep(c.ctx)
			}
		}
		if err != nil && c.ctx.Err() == nil {
			c.warn("warning: the index was not brought up to date: %v", rebuildAdvice(err))
		}
	}
}

// suggestIndex tells of INDEX after a large import that it does not cover.
func (c *call) suggestIndex(pattern areas.Name) {
	const large = 32 << 20
	shelf, err := c.store.Shelf(pattern)
	if err != nil {
		return
	}
	x, err := c.openIndex(shelf)
	if err != nil {
		return
	}
	files, _ := c.store.List(c.ctx, pattern)
	var size int64
	for _, f := range files {
		if !slices.ContainsFunc(x.Patterns(), f.Fits) {
			size += f.Size()
		}
	}
	if size >= large {
		c.warn("INDEX %s would make searches of these %d MB answer at once", pattern, size>>20)
	}
}
