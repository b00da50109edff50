package commands

import (
	"fmt"
	"strings"

	"sigma/areas"
)

func nicknameCommand() command {
	return command{
		name: "NICKNAME", shortest: "NIC",
		summary: "give a stored file a second name",
		help: `Both names then mean the text as it is now, and it is stored only once.
Changing or deleting one name leaves the other as it was; MOVE renames a file.
A nickname in another area is a copy, with a message: it takes space there and
is protected only as that area is. Unlike COPY, NICKNAME refuses a name in use.`,
		examples: []string{"NICKNAME SOSEKI.WAGAHAI.1905 NEKO"},
		new:      func() action { return new(nicknameAction) },
	}
}

type nicknameAction struct{ file, nickname areas.Name }

func (a *nicknameAction) params() []param {
	return []param{
		{into: fileName(&a.file), operand: true, required: true, value: "FILE", help: "a stored file",
			prompt: "FILE:=", check: exists},
		{into: fileName(&a.nickname), operand: true, required: true, value: "NAME", help: "its second name", prompt: "NICKNAME:="},
	}
}

func (a *nicknameAction) run(c *call) error {
	file, err := c.store.Find(c.ctx, a.file)
	if err != nil {
		return err
	}
	if file.Kind() < areas.Memo {
		return fmt.Errorf("%s is not a stored file; COPY stores it", file)
	}
	if kind := a.nickname.Kind; kind != areas.Memo && kind != areas.Shared || strings.ContainsAny(a.nickname.Path, "*?") {
		return fmt.Errorf("%s: a nickname is one name in the MEMO or SIGMA area", a.nickname)
	}
	taken, err := c.store.List(c.ctx, a.nickname)
	if err != nil {
		return err
	}
	if len(taken) > 0 {
		return fmt.Errorf("%s is in use; COPY would replace it", taken[0])
	}
	if err := c.store.Copy(c.ctx, file, a.nickname); err != nil {
		return err
	}
	// Whoever asks for a name does not expect a copy, least of all of a
	// colleague's file that may yet be corrected.
	if from := file.Name(); from.Owner != "" || (from.Kind == areas.Shared) != (a.nickname.Kind == areas.Shared) {
		c.warn("%s is in another area, so %s is a copy of it; later changes will not show there", file, a.nickname)
	}
	return nil
}
