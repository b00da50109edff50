package disk

import (
	"io/fs"
	"os"

	"golang.org/x/sys/windows"
)

// Free is how many bytes this user can still write on the disk of a folder.
func Free(folder string) (int64, error) {
	path, err := windows.UTF16PtrFromString(folder)
	if err != nil {
		return 0, err
	}
	var free uint64
	err = windows.GetDiskFreeSpaceEx(path, &free, nil, nil)
	return int64(free), err
}

// CopyAccess gives f the mode of another file. Access lists come from the folder.
func CopyAccess(f *os.File, from fs.FileInfo) error { return f.Chmod(from.Mode().Perm()) }
