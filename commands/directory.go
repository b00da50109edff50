package commands

import (
	"errors"
	"strings"

	"sigma/areas"
	"sigma/internal/table"
)

func directoryCommand() command {
	return command{
		name: "DIRECTORY", shortest: "DIR",
		summary: "list the names of files",
		help: `Lists the files that fit the patterns, or all the named files of the MEMO area.
The letter of a zone (W, L, I or B) lists that zone from the top. In the backup
zone, each file is shown with the name that it had. The formats other than text
give the sizes too.`,
		examples: []string{"DIRECTORY", "DIR S.'ANNA.MANN.*'", "DIR B"},
		new:      func() action { return new(directoryAction) },
	}
}

type directoryAction struct {
	patterns []string
	in       inputParams
	format   table.Format
	out      outputSpec
}

func (a *directoryAction) params() []param {
	return []param{
		{into: texts(&a.patterns), operand: true, value: "PATTERN", help: "a name with * and ?, or a zone"},
		a.in.whereFlag(),
		a.in.markupFlag(),
		formatFlag(&a.format),
		a.out.nameFlag(""),
		a.out.toFlag(),
	}
}

// files returns what the patterns mean, in their order.
func (a *directoryAction) files(c *call) ([]*input, error) {
	if len(a.patterns) == 0 {
		a.patterns = []string{"M.*"}
	}
	var files []*input
	for _, pattern := range a.patterns {
		name, err := parseName(pattern)
		if err != nil {
			return nil, err
		}
		if name.Kind.IsZone() && !strings.Contains(pattern, ".") {
			name.Depth = areas.All
		}
		found, err := c.store.List(c.ctx, name)
		if err != nil {
			c.fail(err)
		}
		for _, file := range found {
			files = append(files, c.newInput(file, nil))
		}
	}
	a.in.raw = true // only the metadata is wanted
	return c.narrow(files, a.in)
}

func (a *directoryAction) run(c *call) error {
	files, err := a.files(c)
	if err != nil {
		return err
	}
	out, err := c.createOutput(a.out, inUTF8)
	if err != nil {
		return err
	}
	defer out.abort()
	columns := []string{"name", "was", "size"}
	if a.format == table.Text {
		columns = columns[:2]
	}
	t := out.startTable(a.format, columns...)
	for _, in := range files {
		f := in.file
		if err := f.Err(); errors.Is(err, areas.ErrDamaged) {
			c.fail(err)
			continue
		}
		t.String(f.String())
		t.String(f.Origin())
		if a.format != table.Text {
			t.Int(f.Size())
		}
	}
	return out.commit()
}
