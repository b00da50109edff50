package commands

import (
	"sigma/areas"
	"sigma/internal/table"
)

func spaceCommand() command {
	return command{
		name: "SPACE", shortest: "SPA",
		summary: "show how much room the areas take, and how much is left",
		help: `Shows, in bytes, the size of your MEMO and SIGMA databases and the room left on
their disks. An area has no limit but its disk. PURGE makes a database smaller.
DERIVED is the part of USED that indexes and other derived data take; it is -1
for a protected area whose pass number has not been given.`,
		examples: []string{"SPACE", "SPACE --format csv"},
		new:      func() action { return new(spaceAction) },
	}
}

type spaceAction struct{ format table.Format }

func (a *spaceAction) params() []param { return []param{formatFlag(&a.format)} }

func (a *spaceAction) run(c *call) error {
	out, err := c.createOutput(outputSpec{}, inUTF8)
	if err != nil {
		return err
	}
	defer out.abort()
	columns := []string{"area", "used", "free", "derived"}
	t := out.startTable(a.format, columns...)
	if a.format == table.Text {
		for _, heading := range columns {
			t.String(fold(heading))
		}
	}
	row := func(title string, area areas.Kind) {
		used, free := c.store.Space(area)
		t.String(title)
		t.Int(used)
		t.Int(free)
		t.Int(c.store.ShelfSize(c.ctx, area))
	}
	row("MEMO", areas.Memo)
	row("SIGMA", areas.Shared)
	return out.commit()
}
