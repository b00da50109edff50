package commands

import (
	"slices"
	"time"

	"sigma/areas"
	"sigma/internal/table"
)

func ddirectoryCommand() command {
	return command{
		name: "DDIRECTORY", shortest: "DDI",
		summary: "list files with their details",
		help: `Takes the same patterns as DIRECTORY, and shows each file's size in bytes, when
its content was written, its encoding and its comment. In the backup zone it
also shows the name that the file had. Imported files add a column for their
markup, and one for each field of their metadata.`,
		examples: []string{"DDIRECTORY", "DDI B", "DDI SOSEKI.* --format csv -o files.csv"},
		new:      func() action { return new(ddirectoryAction) },
	}
}

type ddirectoryAction struct{ directoryAction }

func (a *ddirectoryAction) run(c *call) error {
	files, err := a.files(c)
	if err != nil {
		return err
	}
	out, err := c.createOutput(a.out, inUTF8)
	if err != nil {
		return err
	}
	defer out.abort()

	// Programs get the same columns every time; people get no empty one.
	columns, layout := []string{"name", "was", "size", "time", "encoding", "comment"}, time.RFC3339
	withOrigin := true
	if a.format == table.Text {
		layout = "2006-01-02 15:04"
		if withOrigin = slices.ContainsFunc(files, func(in *input) bool { return in.file.Origin() != "" }); !withOrigin {
			columns = slices.Delete(columns, 1, 2)
		}
	}
	withMarkup := slices.ContainsFunc(files, func(in *input) bool { return in.markupLabel() != "" })
	if withMarkup {
		columns = append(columns, "markup")
	}
	fields := fieldNames(files)
	for _, field := range fields {
		if slices.Contains(columns, field) {
			field = "meta." + field
		}
		columns = append(columns, field)
	}
	t := out.startTable(a.format, columns...)
	for _, in := range files {
		f := in.file
		if err := f.Err(); err != nil {
			c.fail(err)
			continue
		}
		t.String(f.String())
		if withOrigin {
			t.String(f.Origin())
		}
		t.Int(f.Size())
		t.String(f.ModTime().Format(layout))
		t.String(c.encodingLabel(f))
		t.String(f.Comment())
		if withMarkup {
			t.String(in.markupLabel())
		}
		for _, field := range fields {
			t.String(in.field(field))
		}
	}
	return out.commit()
}

// markupLabel adds the original's encoding where the encoding column has that of
// the reading text.
func (in *input) markupLabel() string {
	if in.marked != nil {
		return string(in.marked.kind)
	}
	label := in.file.Markup()
	if guess, ok := in.file.Original().Encoding(); ok && label != "" {
		label += " (" + guess.Encoding.Name() + ")"
	}
	return label
}

// encodingLabel is remembered for a stored file, and detected for one on disk.
func (c *call) encodingLabel(f areas.File) string {
	if f.Kind() == areas.Index {
		return "hit list"
	}
	if guess, ok := f.Encoding(); ok && guess.Binary {
		return "binary"
	} else if ok {
		return guess.Encoding.Name()
	}
	if f.Size() < 0 {
		return "" // to look would use the stream up
	}
	in := c.newInput(f, nil)
	text, err := c.openText(in)
	if err != nil {
		return ""
	}
	text.Close()
	return in.Encoding.Name()
}
