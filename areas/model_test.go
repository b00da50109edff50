package areas

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

const (
	modelDepth  = 3
	modelBackup = 40_000
)

type modelFile struct {
	content string
	origin  string // in the backup zone
}

func (f modelFile) shared() bool { return strings.HasPrefix(f.origin, "S.") }

// A model is the areas as the manual describes them. Stacks have the top first.
type model struct {
	named        map[string]string
	work, backup []modelFile
	dropped      []string
}

func (m *model) names() []string {
	names := slices.Sorted(maps.Keys(m.named))
	for i := range m.work {
		names = append(names, fmt.Sprint("W.", i+1))
	}
	for i := range m.backup {
		names = append(names, fmt.Sprint("B.", i+1))
	}
	return names
}

// slot returns the place that a name means in a stack, or nil.
func (m *model) slot(name string) (*[]modelFile, int) {
	depth, _ := strconv.Atoi(name[min(2, len(name)):])
	return map[byte]*[]modelFile{'W': &m.work, 'B': &m.backup}[name[0]], depth - 1
}

func (m *model) get(name string) string {
	if stack, i := m.slot(name); stack != nil {
		return (*stack)[i].content
	}
	return m.named[name]
}

func (m *model) remove(name string) {
	if stack, i := m.slot(name); stack != nil {
		*stack = slices.Delete(*stack, i, i+1)
	}
	delete(m.named, name)
}

func (m *model) retire(origin, content string) {
	m.backup = slices.Insert(m.backup, 0, modelFile{content, origin})
	for {
		var count, size, oldest int
		for i, f := range m.backup {
			if f.shared() == m.backup[0].shared() {
				count, size, oldest = count+1, size+len(f.content), i
			}
		}
		if count == 1 || size <= modelBackup {
			return
		}
		m.dropped = append(m.dropped, m.backup[oldest].origin)
		m.backup = slices.Delete(m.backup, oldest, oldest+1)
	}
}

func (m *model) put(name, content string) {
	switch {
	case name == "W.1" && len(m.work) > 0:
		m.retire("W", m.work[0].content)
		m.work[0].content = content
	case name == "W.1" || name == "+W":
		if m.work = slices.Insert(m.work, 0, modelFile{content: content}); len(m.work) > modelDepth {
			m.retire("W", m.work[modelDepth].content)
			m.work = m.work[:modelDepth]
		}
	default:
		if old, ok := m.named[name]; ok {
			m.retire(name, old)
		}
		m.named[name] = content
	}
}

func (m *model) delete(name string) {
	content, origin := m.get(name), strings.TrimRight(name, ".0123456789")
	if _, i := m.slot(name); origin == "B" {
		m.dropped = append(m.dropped, m.backup[i].origin)
	}
	if m.remove(name); origin != "B" {
		m.retire(origin, content)
	}
}

func TestRandomOperationsAgreeWithModel(t *testing.T) {
	for seed := range uint64(3) {
		random := rand.New(rand.NewPCG(seed, 0))
		pick := func(from ...string) string { return from[random.IntN(len(from))] }
		x, m := newFixture(t), &model{named: map[string]string{}}
		x.limit(modelDepth, modelBackup)
		for step := range 150 {
			dst := pick("C", "D", "E", "S.C", "S.D", "+W", "+W", "W.1")
			src := pick(append(m.names(), "")...)
			switch op := random.IntN(4); {
			case op == 0 || src == "":
				sizes := []int{0, 1, 300, pageSize, pageSize + 1, 20_000, packLimit + 1}
				content := noise(byte(step), sizes[random.IntN(len(sizes))])
				x.write(dst, content)
				m.put(dst, content)
			case op == 1:
				x.must(x.Copy(x.ctx, x.find(src), x.name(dst)))
				m.put(dst, m.get(src))
			case op == 2:
				x.must(x.Delete(x.ctx, x.find(src)))
				m.delete(src)
			default:
				x.must(x.Move(x.ctx, x.find(src), x.name(dst)))
				if content := m.get(src); src != dst {
					m.remove(src)
					m.put(dst, content)
				}
			}
			x.agreesWith(m)
		}
	}
}

func (x *fixture) agreesWith(m *model) {
	x.t.Helper()
	names := m.names()
	if n := len(slices.Concat(x.list("*"), x.list("S.*"), x.list("W.*"), x.list("B.*"))); n != len(names) {
		x.t.Fatalf("there are %d files, want %q", n, names)
	}
	for _, name := range names {
		x.holds(name, m.get(name))
	}
	for i, f := range x.list("B.*") {
		if f.Origin() != m.backup[i].origin {
			x.t.Fatalf("%s was %s, want %s", f, f.Origin(), m.backup[i].origin)
		}
	}
	if !slices.Equal(x.dropped, m.dropped) {
		x.t.Fatalf("dropped %q, want %q", x.dropped, m.dropped)
	}
	x.must(x.Check(x.ctx))
}
