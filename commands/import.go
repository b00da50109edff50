package commands

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/importer"
)

func importCommand() command {
	return command{
		name: "IMPORT", shortest: "IMP",
		summary: "build a corpus from files, folders and archives",
		help: `Stores files, folders, zip and gzip archives. A name is the prefix and then the
path below the given folder, with dots and without the extension. A prefix
that begins with S. means your SIGMA area.

A file in Aozora or TEI markup gets a reading text, which all commands use, and
a title and an author. Its original bytes are kept.

Importing again takes only what has changed, so an interrupted import resumes.
Each file remembers --encoding, --markup and its row of --meta. To correct
them, import the source again, or the stored file itself.`,
		examples: []string{"IMPORT --as AOZORA cards/", "IMPORT --as S.PLAYS --meta plays.csv plays.zip", "IMPORT --encoding euc-jp OLD.*"},
		new:      func() action { return new(importAction) },
	}
}

type importAction struct {
	paths []areas.Name
	meta  areas.Name
	importer.Options
}

func (a *importAction) params() []param {
	prefix := target{set: func(value string) (err error) {
		a.Prefix, err = importer.ParsePrefix(strings.Trim(value, blanks))
		return err
	}}
	return []param{
		{into: fileNames(&a.paths), operand: true, required: true, value: "PATH",
			help: "a file, folder or archive, or stored files to read again", prompt: "FILE:=", check: exists},
		{into: prefix, flag: "as", value: "PREFIX", help: "begin the names with this", prompt: "PREFIX:="},
		{into: choice(&a.Markup, []string{"auto", "none", "aozora", "tei"}), flag: "markup", value: "KIND", help: "the markup of the files"},
		{into: fileName(&a.meta), flag: "meta", value: "TABLE", help: `take metadata from a CSV or TSV with a column "file"`},
		encodingFlag(&a.Encoding),
	}
}

func (a *importAction) run(c *call) (err error) {
	if a.meta.Kind != 0 {
		if a.Table, err = c.readMetaTable(a.meta); err != nil {
			return err
		}
	}
	a.Warn, a.Fail, a.Progress = c.warn, c.fail, c.progress
	summary, err := importer.Run(c.ctx, c.store, a.paths, a.Options)
	if err == nil || len(summary.Imported) > 0 {
		c.printImported(summary)
	}
	if err == nil && len(summary.Imported) > 0 {
		c.suggestIndex(a.Prefix.Pattern())
	}
	return err
}

func (c *call) readMetaTable(name areas.Name) (*importer.Table, error) {
	text, err := c.readText(name)
	if err != nil {
		return nil, err
	}
	if file, err := c.store.Find(c.ctx, name); err == nil && file.Size() > 0 {
		if r, err := file.Open(c.ctx); err == nil {
			defer r.Close()
			if guess, err := charset.DetectReader(r, 0, r.Size()); err == nil && guess.Rival != nil {
				c.warn("%s: read as %s, but it may be %s; saving it as UTF-8 settles it", file, guess.Encoding.Name(), guess.Rival.Name())
			}
		}
	}
	return importer.ParseTable(cmp.Or(name.Path, name.String()), text)
}

func (c *call) printImported(s importer.Summary) {
	total := 0
	for _, class := range slices.SortedFunc(maps.Keys(s.Imported), func(a, b importer.Class) int {
		return cmp.Or(cmp.Compare(a.Encoding, b.Encoding), cmp.Compare(a.Markup, b.Markup))
	}) {
		if total == 0 {
			fmt.Fprintf(c.stdout, "%-14s %-6s %7s\n", "ENCODING", "MARKUP", "FILES")
		}
		fmt.Fprintf(c.stdout, "%-14s %-6s %7d\n", class.Encoding, class.Markup, s.Imported[class])
		total += s.Imported[class]
	}
	fmt.Fprintf(c.stdout, "%d imported, %d unchanged, %d failed\n", total, s.Unchanged, s.Failed)
}
