//go:build unix

package endurance

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

// cramped runs a command that cannot make a file larger than 4 or 8 MB: shells
// differ in the unit. Writes then fail as on a full disk, with no need to mount one.
func (s *site) cramped(args ...string) result {
	c := s.command(args...)
	c.Path, c.Args = "/bin/sh", append([]string{"sh", "-c", `ulimit -f 8192 && exec "$@"`, "sh"}, c.Args...)
	return s.finish(c)
}

func TestFileSizeLimit(t *testing.T) {
	s := newSite(t)
	s.runOutOfRoom(s.cramped)
}

func TestFullDisk(t *testing.T) {
	s := newSite(t)
	if out, err := exec.Command("mount", "-t", "tmpfs", "-o", "size=8m", "tmpfs", s.folder).CombinedOutput(); err != nil {
		t.Skipf("cannot mount a small disk: %v: %s", err, out)
	}
	t.Cleanup(func() { s.must(exec.Command("umount", s.folder).Run()) })
	s.runOutOfRoom(s.try)
}

func (s *site) runOutOfRoom(try func(args ...string) result) {
	large := s.TempDir() + "/large.txt"
	s.must(os.WriteFile(large, []byte(text("large", 24<<20)), 0o666))
	old := text("old", 5000)
	s.write(outside, old)
	s.run("copy", outside, "OLD")
	s.run("copy", outside, "S.OLD")

	for _, to := range []string{outside, "new.txt", "OLD", "NEW", "S.OLD", "W"} {
		for _, args := range [][]string{{"copy", large, to}, {"list", large, "-o", to}} {
			r := try(args...)
			if !r.failed || !strings.Contains(r.messages, "no space") && !strings.Contains(r.messages, "too large") {
				s.Errorf("%v: failed is %v, with %q", args, r.failed, r.messages)
			}
			if left := s.leftovers(); left != nil {
				s.Fatalf("%v left %v", args, left)
			}
		}
	}
	s.run("check")
	for _, name := range []string{outside, "OLD", "S.OLD"} {
		s.expect(name, old)
	}
	if names := strings.Fields(s.run("directory", "M.*", "S.*", "W", "B", "./*.txt")); len(names) != 3 {
		s.Errorf("the files are %v", names)
	}
	if r := try("copy", outside, "SMALL"); r.failed {
		s.Errorf("the failed writes have kept their room: %s", r.messages)
	}
}
