package commands

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"sigma/areas"
	"sigma/internal/table"
)

// A profileSetting is one number that PROFILE shows and sets.
type profileSetting struct {
	name, meaning string
	inBytes       bool
	get           func(*areas.Settings) int64
	set           func(*areas.Settings, int64)
}

// profileSettings has a line for each setting. One that the areas do not use
// themselves can keep its value in Settings.Other.
func profileSettings() []profileSetting {
	return []profileSetting{
		numberSetting("WORK", "files in the work zone", false, func(s *areas.Settings) *int { return &s.WorkDepth }),
		numberSetting("LOG", "files in the log zone", false, func(s *areas.Settings) *int { return &s.LogDepth }),
		numberSetting("INDEX", "hit lists in the index zone", false, func(s *areas.Settings) *int { return &s.IndexDepth }),
		numberSetting("BACKUP", "bytes in the backup zone", true, func(s *areas.Settings) *int64 { return &s.BackupBytes }),
		sortMemorySetting(),
		indexBufferSetting(),
	}
}

func numberSetting[T int | int64](name, meaning string, inBytes bool, field func(*areas.Settings) *T) profileSetting {
	return profileSetting{
		name: name, meaning: meaning, inBytes: inBytes,
		get: func(s *areas.Settings) int64 { return int64(*field(s)) },
		set: func(s *areas.Settings, n int64) { *field(s) = T(n) },
	}
}

func profileCommand() command {
	return command{
		name: "PROFILE", shortest: "PRO",
		summary: "show or change the settings, such as the depths of the zones",
		help: `Shows the settings, after changing those given as NAME=VALUE. A number of bytes
may end in K, M, G or T (powers of 1024). Settings are kept in the MEMO area.

Making a zone shallower moves its lowest files to the backup zone. Making the
backup zone smaller drops its oldest files.`,
		examples: []string{"PROFILE", "PROFILE WORK=32 BACKUP=4G"},
		new:      func() action { return new(profileAction) },
	}
}

type profileAction struct {
	changes []string
	format  table.Format
}

func (a *profileAction) params() []param {
	return []param{
		{into: texts(&a.changes), operand: true, value: "NAME=VALUE", help: "a setting to change"},
		formatFlag(&a.format),
	}
}

func (a *profileAction) run(c *call) error {
	settings, err := c.store.Settings(c.ctx)
	if err != nil {
		return err
	}
	for _, change := range a.changes {
		if err := changeSetting(&settings, change); err != nil {
			return err
		}
	}
	if len(a.changes) > 0 {
		if err := c.store.SetSettings(c.ctx, settings); err != nil {
			return err
		}
	}
	out, err := c.createOutput(outputSpec{}, inUTF8)
	if err != nil {
		return err
	}
	defer out.abort()
	t := out.startTable(a.format, "name", "value", "meaning")
	for _, s := range profileSettings() {
		t.String(s.name)
		t.Int(s.get(&settings))
		t.String(s.meaning)
	}
	return out.commit()
}

func changeSetting(settings *areas.Settings, change string) error {
	name, value, ok := strings.Cut(fold(change), "=")
	if !ok {
		return fmt.Errorf("%s: write a setting as NAME=VALUE, such as WORK=32", change)
	}
	all := profileSettings()
	var names []string
	for _, s := range all {
		names = append(names, s.name)
	}
	i := slices.Index(names, name)
	if i < 0 {
		return fmt.Errorf("there is no setting %s%s", name, didYouMean(name, names, "; PROFILE lists them"))
	}
	n, ok := all[i].parse(value)
	if !ok {
		return fmt.Errorf("%s: the value must be a number of %s", change, all[i].meaning)
	}
	all[i].set(settings, n)
	return nil
}

func (s profileSetting) parse(value string) (n int64, ok bool) {
	shift, limit := 0, int64(math.MaxInt32)
	if s.inBytes {
		value = strings.TrimSuffix(value, "B")
		for i, unit := range []string{"K", "M", "G", "T"} {
			if digits, found := strings.CutSuffix(value, unit); found {
				value, shift = digits, 10*(i+1)
				break
			}
		}
		limit = math.MaxInt64 >> shift
	}
	n, err := strconv.ParseInt(value, 10, 64)
	return n << shift, err == nil && 0 <= n && n <= limit
}
