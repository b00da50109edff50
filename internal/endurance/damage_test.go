package endurance

import (
	"encoding/binary"
	"flag"
	"fmt"
	"slices"
	"strings"
	"testing"
)

var flips = flag.Int("flips", 40, "how many damaged databases to try")

const (
	memoFile = "home/memo.db"
	pageSize = 4096
)

// The kinds of page in a bbolt file. Data stands for the pages with no header.
const (
	dataPage     = 0x00
	branchPage   = 0x01
	leafPage     = 0x02
	metaPage     = 0x04
	freelistPage = 0x10
)

// A specimen is a database with every kind of page, and the truth about it.
type specimen struct {
	*site
	sound   string
	files   contents
	queries [][]string
	answers []string
}

func newSpecimen(t *testing.T) *specimen {
	s := &specimen{site: newSite(t), files: contents{}}
	var lines []string
	for i := range 90 {
		// Long names make the tree branch early.
		name := fmt.Sprintf("N%02d.%s", i, strings.Repeat("X", 60))
		s.files[name] = text(name[:3], 100+i*i)
		if i == 50 {
			s.files[name] = text(name[:3], 5<<20)
		}
		s.write(name+".txt", s.files[name])
		lines = append(lines, "COPY "+name+".txt "+name)
	}
	if r := s.script(lines...); r.failed {
		t.Fatal(r.messages)
	}
	// The last commit is one whose loss would show.
	s.files["NEWEST"] = "newest\n"
	s.write("newest.txt", "newest\n")
	s.run("copy", "newest.txt", "NEWEST")
	s.sound = s.read(memoFile)
	s.queries = [][]string{{"directory"}, {"directory", "N3*X"}, {"list", "L.*"}, {"list", "N*"}, {"list", "NEWEST"}}
	for _, query := range s.queries {
		s.answers = append(s.answers, s.run(query...))
	}
	return s
}

// pages groups the offsets of the pages in use by their kind.
func (s *specimen) pages() map[uint16][]int {
	file, order := []byte(s.sound), binary.NativeEndian
	newest := file[s.newestMeta():]
	list := file[order.Uint64(newest[48:])*pageSize:]
	free := map[uint64]bool{}
	for i := range int(order.Uint16(list[10:])) {
		free[order.Uint64(list[16+8*i:])] = true
	}
	kinds := map[uint16][]int{}
	for id := range order.Uint64(newest[56:]) {
		page, kind := file[id*pageSize:], uint16(dataPage)
		if order.Uint64(page) == id {
			kind = order.Uint16(page[8:])
		}
		if !free[id] {
			kinds[kind] = append(kinds[kind], int(id)*pageSize)
		}
	}
	return kinds
}

func (s *specimen) newestMeta() int {
	transaction := func(at int) uint64 { return binary.NativeEndian.Uint64([]byte(s.sound[at+64 : at+72])) }
	if transaction(pageSize) > transaction(0) {
		return pageSize
	}
	return 0
}

func (s *specimen) flip(at int, bit uint) {
	file := []byte(s.sound)
	file[at] ^= 1 << bit
	s.write(memoFile, string(file))
}

// examine requires each answer to be right or to come with a report of the
// damage, and CHECK to fail if any is wrong.
func (s *specimen) examine(damage string) (harmed bool) {
	s.Helper()
	for i, query := range s.queries {
		r := s.try(query...)
		if r.out == s.answers[i] && !r.failed {
			continue
		}
		harmed = true
		if !strings.Contains(r.messages, "damaged") {
			s.Errorf("%s: %v went wrong without naming damage: %.300q", damage, query, r.messages)
		}
	}
	if r := s.try("check"); harmed && (!r.failed || !strings.Contains(r.out+r.messages, "damaged")) {
		s.Errorf("%s: CHECK found no damage: %.300q", damage, r.messages)
	}
	return harmed
}

// rescued counts the files that can still be read.
func (s *specimen) rescued() (n int) {
	for name, content := range s.files {
		if r := s.try("copy", name, "-"); !r.failed && r.out == content {
			n++
		} else if !r.failed || !strings.Contains(r.messages, "damaged") {
			s.Errorf("%s: a wrong answer, with %q", name, r.messages)
		}
	}
	return n
}

func TestDamage(t *testing.T) {
	s := newSpecimen(t)
	for name, test := range map[string]func(*specimen){
		"flips": randomFlips, "cuts": cuts, "text": flipInText, "name": flipInName, "circle": circles, "meta": lostCommit,
	} {
		t.Run(name, func(t *testing.T) {
			s.T = t
			s.reseed(0)
			test(s)
		})
	}
}

func randomFlips(s *specimen) {
	pages, harmful := s.pages(), 0
	kinds := []uint16{leafPage, branchPage, leafPage, dataPage, leafPage, branchPage, freelistPage, metaPage}
	for i := range *flips {
		kind := kinds[i%len(kinds)]
		page := pages[kind][s.random.IntN(len(pages[kind]))]
		// Most of a page may be padding, and its structure is at the front.
		used := len(strings.TrimRight(s.sound[page:page+pageSize], "\x00"))
		at, bit := page+s.random.IntN(min(used+1, []int{32, 128, pageSize}[s.random.IntN(3)])), s.random.UintN(8)
		s.flip(at, bit)
		if s.examine(fmt.Sprintf("bit %d of byte %d in page %d, of kind %d", bit, at-page, page/pageSize, kind)) {
			harmful++
		}
		s.try("copy", "newest.txt", "ANOTHER") // may be refused, but must end
	}
	s.Logf("%d of %d flips did harm", harmful, *flips)
}

func cuts(s *specimen) {
	end := slices.Max(s.pages()[dataPage])
	for _, size := range []int{0, 100, pageSize, 2 * pageSize, end / 100, end / 2, end - 1, s.random.IntN(end)} {
		s.write(memoFile, s.sound[:size])
		if !s.examine(fmt.Sprintf("cut to %d bytes", size)) {
			s.Errorf("a cut to %d bytes went unnoticed", size)
		}
	}
}

func flipInText(s *specimen) {
	s.flip(strings.Index(s.sound, "N50 70000 "), 0)
	if r := s.try("check"); !r.failed || !strings.Contains(r.out+r.messages, "N50.X") {
		s.Errorf("CHECK does not name the file: %q", r.messages)
	}
	if n := s.rescued(); n != len(s.files)-1 {
		s.Errorf("%d of %d files can be read", n, len(s.files))
	}
}

// flipInName turns a name into one that a wildcard no longer fits.
func flipInName(s *specimen) {
	for _, page := range s.pages()[leafPage] {
		if at := strings.Index(s.sound[page:page+pageSize], "N33.X"); at >= 0 {
			for _, letter := range []int{0, 1, 63} {
				s.flip(page+at+letter, 2)
				s.examine(fmt.Sprintf("letter %d of a name", letter))
			}
		}
	}
}

// circles makes each branch page its own first child.
func circles(s *specimen) {
	for _, page := range s.pages()[branchPage] {
		file := []byte(s.sound)
		copy(file[page+24:page+32], file[page:])
		s.write(memoFile, string(file))
		s.examine(fmt.Sprintf("a circle at page %d", page/pageSize))
		s.try("purge") // may be refused, but must end
		s.write(memoFile, string(file))
		if strings.Contains(s.sound[page:page+pageSize], "N00.X") && s.rescued() < len(s.files)/2 {
			s.Error("the names off the circle cannot be read")
		}
	}
}

func lostCommit(s *specimen) {
	s.flip(s.newestMeta()+40, 0)
	if r := s.try("directory"); !strings.Contains(r.messages, "last change may have been lost") {
		s.Errorf("no warning: %q", r.messages)
	}
	s.examine("the newest meta page")
}
