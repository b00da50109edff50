package commands

import (
	"cmp"
	"fmt"

	"sigma/areas"
	"sigma/internal/sorter"
)

func mergeCommand() command {
	return command{
		name: "MERGE", shortest: "MER",
		summary: "join the parts of a sharded SEARCH, FILTER, KWIC or FREQ",
		help: `Prints what the command would have printed without --shard, and ends with the
same status. It needs only the parts, in any order, and checks them all before it
prints: a missing, doubled, unfinished, damaged or foreign part is refused.`,
		examples: []string{
			"MERGE ./part1 ./part2 ./part3",
			"MERGE parts/ -o RESULT",
		},
		new: func() action { return new(mergeAction) },
	}
}

type mergeAction struct {
	parts  []areas.Name
	out    outputSpec
	memory int64
}

func (a *mergeAction) params() []param {
	return []param{
		{into: fileNames(&a.parts), operand: true, required: true, value: "PART", help: "what --shard wrote"},
		a.out.nameFlag(""),
		sortMemoryFlag(&a.memory),
	}
}

func (a *mergeAction) run(c *call) error {
	m, err := c.checkParts(a.parts)
	if err != nil {
		return err
	}
	if a.memory == 0 {
		if a.memory, err = c.profiledSortMemory([]*input{{file: m.parts[0].file}}); err != nil {
			return err
		}
	}
	m.out, m.memory = a.out, cmp.Or(a.memory, sorter.DefaultMemory)
	if err := m.readSettings(); err != nil {
		return m.parts[0].blame(err)
	}
	switch first := m.parts[0]; first.Command {
	case "SEARCH":
		return m.search()
	case "FILTER":
		return m.filter()
	case "KWIC":
		return m.kwic()
	case "FREQ":
		return m.freq()
	default:
		return fmt.Errorf("%s: this sigma cannot merge the parts of %q", first.file, first.Command)
	}
}
