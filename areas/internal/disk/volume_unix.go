//go:build unix

package disk

import (
	"io/fs"
	"os"
	"syscall"

	"golang.org/x/sys/unix"
)

// Free is how many bytes this user can still write on the disk of a folder.
func Free(folder string) (int64, error) {
	var stat unix.Statfs_t
	err := unix.Statfs(folder, &stat)
	return int64(stat.Bavail) * int64(stat.Bsize), err
}

// CopyAccess gives f the group and the mode of another file.
func CopyAccess(f *os.File, from fs.FileInfo) error {
	mode := from.Mode().Perm()
	if stat, ok := from.Sys().(*syscall.Stat_t); ok && f.Chown(-1, int(stat.Gid)) != nil {
		mode &^= 0o070 // it would be another group that could read
	}
	return f.Chmod(mode)
}
