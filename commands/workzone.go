package commands

import (
	"sigma/areas"
	"sigma/charset"
)

// The commands here are COPY, MOVE and LIST with the top of the work zone for
// one of their files.

func workTop() areas.Name { return areas.Name{Kind: areas.Work, Depth: 1} }

func getCommand() command {
	return command{
		name: "GET", shortest: "GET",
		summary: "push copies of files on the work zone",
		help: `The copy becomes W, and what was W becomes W.2. Of several files, the last ends
on top. What falls off the bottom of the zone goes to the backup zone.`,
		examples: []string{"GET SOSEKI.NEKO", "GET B.2", "GET notes.txt"},
		new:      func() action { return new(getAction) },
	}
}

type getAction struct{ files []areas.Name }

func (a *getAction) params() []param {
	return []param{{into: fileNames(&a.files), operand: true, required: true, value: "FILE", help: "what to copy",
		prompt: "FILE:=", check: exists}}
}

func (a *getAction) run(c *call) error {
	return c.transfer(a.files, areas.Name{Kind: areas.Work}, false)
}

func loadCommand() command {
	return command{
		name: "LOAD", shortest: "LOA",
		summary: "replace the top of the work zone with a copy of a file",
		help: `W gets the file's bytes, and its old content goes to the backup zone. The rest
of the zone stays where it is. On an empty zone, LOAD does what GET does.`,
		examples: []string{"LOAD SOSEKI.NEKO"},
		new:      func() action { return new(loadAction) },
	}
}

type loadAction struct{ file areas.Name }

func (a *loadAction) params() []param {
	return []param{{into: fileName(&a.file), operand: true, required: true, value: "FILE", help: "what to copy",
		prompt: "FILE:=", check: exists}}
}

func (a *loadAction) run(c *call) error {
	file, err := c.store.Find(c.ctx, a.file)
	if err != nil {
		return err
	}
	return c.transferOne(file, workTop(), false)
}

func putCommand() command {
	return command{
		name: "PUT", shortest: "PUT",
		summary: "move the top of the work zone to a file",
		help: `W leaves the work zone under the name given, and W.2 becomes W. A stored file
that had the name goes to the backup zone.`,
		examples: []string{"PUT CATS", "PUT cats.txt"},
		new:      func() action { return &saveAction{move: true} },
	}
}

func saveCommand() command {
	return command{
		name: "SAVE", shortest: "SAV",
		summary: "copy the top of the work zone to a file",
		help: `W stays where it is, and its bytes are written under the name given. A stored
file that had the name goes to the backup zone.`,
		examples: []string{"SAVE CATS", "SAVE S.CATS"},
		new:      func() action { return new(saveAction) },
	}
}

type saveAction struct {
	to   areas.Name
	move bool
}

func (a *saveAction) params() []param {
	return []param{{into: fileName(&a.to), operand: true, required: true, value: "FILE", help: "where W goes", prompt: "FILE:="}}
}

// prepare spares the user a prompt when there is nothing to write.
func (a *saveAction) prepare(c *call) error {
	_, err := c.store.Find(c.ctx, workTop())
	return err
}

func (a *saveAction) run(c *call) error {
	return c.transfer([]areas.Name{workTop()}, a.to, a.move)
}

func lookCommand() command {
	return command{
		name: "LOOK", shortest: "LOOK",
		summary:  "show the top of the work zone",
		help:     `The same as LIST W.`,
		examples: []string{"LOOK"},
		new:      func() action { return new(lookAction) },
	}
}

type lookAction struct{ encoding *charset.Encoding }

func (a *lookAction) params() []param { return []param{encodingFlag(&a.encoding)} }

func (a *lookAction) run(c *call) error {
	file, err := c.store.Find(c.ctx, workTop())
	if err != nil {
		return err
	}
	return c.list([]*input{c.newInput(file, a.encoding)}, outputSpec{})
}
