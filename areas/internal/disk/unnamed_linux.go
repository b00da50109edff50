package disk

import (
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"golang.org/x/sys/unix"
)

// createUnnamed opens a file that has no name yet in the folder of target, so
// that nothing stays if the process is killed. It returns nil where the system
// cannot make such a file, or could not name it later.
func createUnnamed(target string, mode fs.FileMode) *os.File {
	folder, _ := filepath.Split(target)
	f, err := os.OpenFile(folder+".", os.O_WRONLY|unix.O_TMPFILE, mode)
	if err != nil {
		return nil
	}
	if _, err := os.Stat(descriptorPath(f)); err != nil {
		_ = f.Close()
		return nil
	}
	return f
}

// giveName links a file from createUnnamed to a path that must be free.
func giveName(f *os.File, path string) error {
	return unix.Linkat(unix.AT_FDCWD, descriptorPath(f), unix.AT_FDCWD, path, unix.AT_SYMLINK_FOLLOW)
}

func descriptorPath(f *os.File) string { return "/proc/self/fd/" + strconv.Itoa(int(f.Fd())) }
