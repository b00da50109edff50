package commands

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"sigma/areas"
	"sigma/charset"
)

func exportCommand() command {
	return command{
		name: "EXPORT", shortest: "EXP",
		summary: "write files or a whole corpus to the disk",
		help: `One name without wildcards goes to the file PATH, unless that is a folder or
ends in a slash. Otherwise PATH is a folder, and the dots of the names make
folders in it; the leading parts that all the operands share are left out.
A file with markup gives its reading text, or with --raw the bytes that were
imported. If --to cannot hold a character, nothing is written.`,
		examples: []string{
			"EXPORT AOZORA.* -o plain",
			"EXPORT --raw --where author=夏目漱石 AOZORA.* -o soseki",
			"EXPORT --to shift_jis-2004 SOSEKI.NEKO -o neko.txt",
		},
		new: func() action { return new(exportAction) },
	}
}

type exportAction struct {
	files []areas.Name
	in    inputParams
	path  string
	to    *charset.Encoding
}

func (a *exportAction) params() []param {
	return a.in.after(
		param{into: fileNames(&a.files), operand: true, required: true, value: "NAME", help: "what to write",
			heading: "INPUT FILES", prompt: "FILE##:=", check: exists},
		param{into: target{isFile: true, set: a.setPath}, flag: "output", letter: 'o', value: "PATH",
			prompt: "OUTPUT-PATH:=", help: "a file or folder on the disk, or - for standard output"},
		param{into: encodingName(&a.to), flag: "to", value: "NAME", help: "write in this encoding instead of each file's own"},
	)
}

var errNoExportPath = errors.New("EXPORT needs a file or folder to write to: -o PATH")

// setPath takes a bare word as a path, since EXPORT never writes to a database.
func (a *exportAction) setPath(value string) error {
	if a.path = strings.Trim(value, blanks); a.path == "" {
		return errNoExportPath
	}
	if name, err := areas.ParseName(a.path); err == nil && name.Kind == areas.External {
		a.path = name.Path
	}
	return nil
}

func (a *exportAction) run(c *call) error {
	if a.path == "" {
		return errNoExportPath
	}
	inputs, err := c.selectInputs(a.files, a.in)
	if err != nil {
		return err
	}
	if inputs, err = a.vet(c, inputs); err != nil {
		return err
	}
	switch {
	case len(inputs) == 0:
		return errors.New("there is no file to export")
	case a.path == "T" || a.path == "t":
		return c.list(inputs, outputSpec{name: areas.Name{Kind: areas.Terminal}, to: a.to})
	case a.path == "-" && len(inputs) > 1:
		return fmt.Errorf("%d files need a folder; CATENATE joins them into one text", len(inputs))
	case a.path == "-":
		return a.writeFile(c, inputs[0], areas.Name{Kind: areas.Standard})
	case len(inputs) == 1 && !a.wantsFolder(inputs[0]):
		return a.writeFile(c, inputs[0], areas.Name{Kind: areas.External, Path: a.path})
	}
	return a.writeFolder(c, inputs)
}

// wantsFolder goes by what was typed, so that a script's result does not change
// its shape when a wildcard happens to fit just one file.
func (a *exportAction) wantsFolder(only *input) bool {
	if info, err := os.Stat(a.path); err == nil && info.IsDir() || os.IsPathSeparator(a.path[len(a.path)-1]) {
		return true
	}
	name := a.files[0]
	return len(a.files) > 1 || only.file.InFolder() || name.Depth == areas.All || strings.ContainsAny(name.Path, "*?")
}

// writeFile writes to a path that the user chose, or that is known to be safe.
func (a *exportAction) writeFile(c *call, in *input, name areas.Name) error {
	if name.Kind == areas.Standard {
		return a.copy(c, c.stdout, in)
	}
	file, err := c.store.Create(c.ctx, name, areas.WriteOptions{})
	if err != nil {
		return err
	}
	defer file.Abort()
	if err := a.copy(c, file, in); err != nil {
		return err
	}
	return file.Commit()
}
