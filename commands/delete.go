package commands

import (
	"fmt"

	"sigma/areas"
)

func deleteCommand() command {
	return command{
		name: "DELETE", shortest: "DEL",
		summary: "move files to the backup zone",
		help: `The files go to the top of the backup zone, from where UNDO brings them back.
If one of the names means no file, nothing is deleted. A bare name never means a
file on disk, and a folder is refused. Deleting in the backup zone is final.`,
		examples: []string{"DELETE DRAFT", "DELETE DRAFT.* W.2", "DEL W.*"},
		new:      func() action { return new(deleteAction) },
	}
}

type deleteAction struct{ names []areas.Name }

func (a *deleteAction) params() []param {
	return []param{{into: fileNames(&a.names), operand: true, required: true, value: "FILE", help: "what to delete",
		prompt: "FILE:=", check: existsAsNamed}}
}

func (a *deleteAction) run(c *call) error {
	var all []areas.File
	for _, name := range a.names {
		files, err := c.filesNamed(name)
		if err != nil {
			return err
		}
		all = append(all, files...)
	}
	return c.store.Delete(c.ctx, all...)
}

// filesNamed finds files that are to be changed. Unlike a reader, it does not
// guess that a bare name is on disk, nor take a folder for its files.
func (c *call) filesNamed(name areas.Name) ([]areas.File, error) {
	files, err := c.store.List(c.ctx, name)
	if err != nil {
		return nil, err
	}
	if len(files) == 0 {
		if _, err := c.store.Expand(c.ctx, name); err != nil {
			return nil, err
		}
		if name.Kind == areas.Memo {
			return nil, fmt.Errorf("%s: no such stored file; the one on disk is ./%s", name, name.Path)
		}
		return nil, fmt.Errorf("%s: is an empty folder", name)
	}
	for _, f := range files {
		if f.InFolder() {
			return nil, fmt.Errorf("%s: takes in a folder; name the files themselves", name)
		}
	}
	return files, nil
}

// existsAsNamed is the check for a prompt that asks for files to change.
func existsAsNamed(c *call, answer string) error {
	name, err := parseName(answer)
	if err == nil {
		_, err = c.filesNamed(name)
	}
	return err
}
