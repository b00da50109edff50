package commands

import "sigma/areas"

const manyFilesHelp = `

Several files go to a folder (out/), to names with a * (S.NOVEL.*), or to the
work zone (""): all of them, or none. The * stands for the source's name from
the first dotted part that has a wildcard, or for a disk file's name without its
extension. In a folder, a stored file's name gains .txt.`

func copyCommand() command {
	return command{
		name: "COPY", shortest: "COP",
		summary: "copy files, within an area or between two",
		help: `The copy has the same bytes as the source. Only T, which is always UTF-8, gets
them converted. A stored file that had the destination's name goes to the backup
zone.` + manyFilesHelp,
		examples: []string{"COPY neko.txt SOSEKI.NEKO", "COPY L MONTHLY", "COPY W result.txt", "COPY SOSEKI.* S.SOSEKI.*"},
		new:      func() action { return new(copyAction) },
	}
}

func moveCommand() command {
	return command{
		name: "MOVE", shortest: "MOV",
		summary: "rename files, or take them to another area",
		help: `Like COPY, but the source is gone afterwards. No byte changes. A stored file
that had the destination's name goes to the backup zone.` + manyFilesHelp,
		examples: []string{"MOVE L MONTHLY", "MOVE DRAFT.* FINAL.*", "MOVE RESULT.* results/"},
		new:      func() action { return &copyAction{move: true} },
	}
}

type copyAction struct {
	from []areas.Name
	to   areas.Name
	move bool
}

func (a *copyAction) params() []param {
	return []param{
		{into: fileNames(&a.from), operand: true, required: true, value: "SOURCE", help: "the files to take",
			prompt: "INPUT-FILE:=", check: exists},
		{into: destination(&a.to), operand: true, required: true, value: "DESTINATION",
			help: `the new name; "" is a new file on the work zone`, prompt: "OUTPUT-FILE:="},
	}
}

func (a *copyAction) run(c *call) error { return c.transfer(a.from, a.to, a.move) }
