package commands

import (
	"strings"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/table"
)

// This file has the targets and params that commands over files share, so that
// a flag is spelled and explained the same way everywhere.

func fileName(field *areas.Name) target {
	return target{isFile: true, set: func(value string) (err error) {
		*field, err = parseName(value)
		return err
	}}
}

func fileNames(field *[]areas.Name) target {
	return target{
		isFile: true,
		set: func(value string) error {
			name, err := parseName(value)
			if err == nil {
				*field = append(*field, name)
			}
			return err
		},
		clear: func() { *field = nil },
	}
}

// destination is a file to write. No name at all is a new file on the work zone.
func destination(field *areas.Name) target {
	return target{isFile: true, set: func(value string) error {
		if strings.Trim(value, blanks) == "" {
			*field = areas.Name{Kind: areas.Work}
			return nil
		}
		return fileName(field).set(value)
	}}
}

// parseName ignores blanks around a name; X.'...' keeps those that belong to it.
func parseName(value string) (areas.Name, error) {
	return areas.ParseName(strings.Trim(value, blanks))
}

// exists is the check for a prompt that asks for files to read.
func exists(c *call, answer string) error {
	name, err := parseName(answer)
	if err == nil {
		_, err = c.store.Expand(c.ctx, name)
	}
	return err
}

func encodingName(field **charset.Encoding) target {
	return target{set: func(value string) (err error) {
		*field, err = charset.Lookup(value)
		return err
	}}
}

func encodingFlag(field **charset.Encoding) param {
	return param{into: encodingName(field), flag: "encoding", value: "NAME", help: "read the files in this encoding instead of detecting it"}
}

func formatFlag(field *table.Format) param {
	*field = table.Text
	return param{into: choice(field, table.Formats()), flag: "format", value: "FORMAT", help: "how to print"}
}

// An outputSpec says where results go. The zero value is the terminal.
type outputSpec struct {
	name  areas.Name
	to    *charset.Encoding
	noBOM bool // the command writes any byte-order mark itself

	metaOf *areas.File // whose metadata a stored result keeps
}

// nameFlag is -o. The prompt is "" for a command that does not ask.
func (o *outputSpec) nameFlag(prompt string) param {
	return param{
		into: destination(&o.name), flag: "output", letter: 'o', value: "FILE", prompt: prompt,
		help: `write here instead of T; "" is a new file on the work zone`,
	}
}

func (o *outputSpec) toFlag() param {
	return param{into: encodingName(&o.to), flag: "to", value: "NAME", help: "write in this encoding instead of the input's"}
}
