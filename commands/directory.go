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
	format   table.Format
	out      outputSpec
}

func (a *directoryAction) params() []param {
	return []param{
		{into: texts(&a.patterns), operand: true, value: "PATTERN", help: "a name with * and ?, or a zone"},
		formatFlag(&a.format),
		a.out.nameFlag(""),
		a.out.toFlag(),
	}
}

// files returns what the patterns mean, in their order.
func (a *directoryAction) files(c *call) ([]areas.File, error) {
	if len(a.patterns) == 0 {
		a.patterns = []string{"M.*"}
	}
	var files []areas.File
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
		files = append(files, found...)
	}
	return files, nil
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
	for _, f := range files {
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
