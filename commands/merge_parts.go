package commands

import (
	"slices"
	"strconv"

	"sigma/charset"
	"sigma/internal/hitlist"
	"sigma/internal/shard"
	"sigma/internal/table"
)

// A merger gives what the shards found to the printers of their command, which
// is why the result is that of one machine.
type merger struct {
	c      *call
	parts  []partFile // in order
	out    outputSpec
	format table.Format
	memory int64

	settings  []hitlist.Setting
	inputs    []*input // the job's files: names, titles and authors only
	encoded   []*input // one for each encoding that the files have
	counts    []int64
	totals    map[string]int64
	encodings map[string]*charset.Encoding
}

func (m *merger) readSettings() (err error) {
	if m.format = table.Format(m.setting("format")); !slices.Contains(table.Formats(), string(m.format)) {
		return shard.ErrDamaged
	}
	if to := m.setting("to"); to != "" {
		m.out.to, err = m.encoding([]byte(to))
	}
	return err
}

func (m *merger) setting(name string) string {
	for _, s := range m.settings {
		if s.Name == name {
			return s.Value
		}
	}
	return ""
}

func (m *merger) isSet(name string) bool { return m.setting(name) == "true" }

func (m *merger) number(name string) int {
	n, _ := strconv.Atoi(m.setting(name))
	return max(n, 0)
}

func (m *merger) encoding(name []byte) (*charset.Encoding, error) {
	if known := m.encodings[string(name)]; known != nil {
		return known, nil
	}
	encoding, err := charset.Lookup(string(name))
	if err != nil {
		return nil, shard.ErrDamaged
	}
	m.encodings[string(name)] = encoding
	return encoding, nil
}

// inputOf returns the file that is a frame's first number, once the frame has
// proved to have so many numbers and strings.
func (m *merger) inputOf(f *shard.Frame, numbers, strings int) (*input, error) {
	if !f.Holds(numbers, strings) || f.Numbers[0] < 0 || f.Numbers[0] >= int64(len(m.inputs)) {
		return nil, shard.ErrDamaged
	}
	return m.inputs[f.Numbers[0]], nil
}

// replay visits the frames of one part after another.
func (m *merger) replay(visit func(*shard.Reader, *shard.Frame) error) error {
	for _, p := range m.parts {
		r, file, err := p.open(m.c)
		if err != nil {
			return err
		}
		err = r.Each(func(f *shard.Frame) error { return visit(r, f) })
		if file.Close(); err != nil {
			return p.blame(err)
		}
	}
	return nil
}
