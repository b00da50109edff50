package disk

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// draftSuffix ends the names of unfinished files, which Walk passes over.
const draftSuffix = ".sigma-draft"

// A Draft is a file being written. A regular file is written beside its target
// and renamed over it by Commit; a device or a pipe is written directly.
type Draft struct {
	file   *os.File
	target string // "" when written directly
	name   string // of the draft; "" while it has none
}

// NewDraft starts a file that will take the place and the mode of path, or of
// the file that path links to.
func NewDraft(path string) (*Draft, error) {
	old, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		old = nil
	case err != nil:
		return nil, err
	case old.IsDir():
		return nil, errors.New("is a folder")
	case !old.Mode().IsRegular() || isDescriptor(path):
		f, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
		return &Draft{file: f}, err
	default:
		// A rename would get round the file's own protection.
		if err := checkWritable(path, old); err != nil {
			return nil, err
		}
	}
	target, err := followLinks(path)
	if err != nil {
		return nil, err
	}
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = 0o600
	}
	d := &Draft{file: createUnnamed(target, mode), target: target}
	if d.file == nil {
		SweepDrafts(filepath.Dir(target))
		d.name = DraftName(target)
		if d.file, err = os.OpenFile(d.name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode); err != nil {
			return nil, err
		}
		_, _ = TryLock(d.file) // where locks fail, so does the sweep
	}
	if old != nil {
		copyOwner(d.file, target)
		_ = d.file.Chmod(old.Mode().Perm()) // some file systems have no modes
	}
	return d, nil
}

// DraftName gives an unused name in the folder of path.
func DraftName(path string) string {
	folder, _ := filepath.Split(path)
	return fmt.Sprintf("%s.%016x%s", folder, rand.Uint64(), draftSuffix)
}

// isDescriptor reports whether path stands for a file that is open already.
// Even if that is a regular file, its opener expects it to stay the same one.
func isDescriptor(path string) bool {
	return path == "/dev/stdout" || path == "/dev/stderr" ||
		strings.HasPrefix(path, "/dev/fd/") || strings.HasPrefix(path, "/proc/self/fd/")
}

// followLinks is like filepath.EvalSymlinks, but the last target need not exist.
func followLinks(path string) (string, error) {
	for range 40 {
		link, err := os.Readlink(path)
		if err != nil {
			return path, nil
		}
		if !filepath.IsAbs(link) {
			folder, _ := filepath.Split(path)
			link = folder + link
		}
		path = link
	}
	return "", errors.New("too many symbolic links")
}

// Target is the regular file that Commit replaces or creates, or "" for a
// device or a pipe.
func (d *Draft) Target() string { return d.target }

// Write implements io.Writer.
func (d *Draft) Write(p []byte) (int, error) { return d.file.Write(p) }

// Finish puts the data on the disk. It comes before Commit, so that a caller
// learns of a full disk before it does anything for good.
func (d *Draft) Finish() error {
	if d.target != "" {
		// Closing would be the end of a file without a name.
		if err := d.file.Sync(); err != nil || d.name == "" {
			return err
		}
	}
	return d.file.Close()
}

// Commit puts the finished file in its place.
func (d *Draft) Commit() error {
	if d.target == "" {
		return nil
	}
	if err := d.place(); err != nil {
		return err
	}
	SyncFolder(filepath.Dir(d.target))
	return nil
}

func (d *Draft) place() error {
	if d.name == "" {
		defer d.file.Close()
		if giveName(d.file, d.target) == nil {
			return nil
		}
		// Only a rename can replace a file, so the draft has a name for an instant.
		d.name = DraftName(d.target)
		if err := giveName(d.file, d.name); err != nil {
			return err
		}
		defer SweepDrafts(filepath.Dir(d.target))
	}
	return os.Rename(d.name, d.target)
}

// Discard removes what Commit has not put in place.
func (d *Draft) Discard() {
	_ = d.file.Close()
	if d.name != "" {
		_ = os.Remove(d.name)
	}
}
