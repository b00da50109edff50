package disk

import (
	"io/fs"
	"os"
	"strings"

	"golang.org/x/sys/windows"
)

// A Handle is a regular file open for reading.
type Handle struct{ file *os.File }

// Descriptor is valid until Close.
func (h Handle) Descriptor() uintptr { return h.file.Fd() }

// Open opens a regular file.
func Open(path string) (Handle, error) {
	f, err := os.Open(path)
	return Handle{f}, err
}

// ReadAt implements io.ReaderAt.
func (h Handle) ReadAt(p []byte, off int64) (int, error) { return h.file.ReadAt(p, off) }

// Close must be called once only.
func (h Handle) Close() error { return h.file.Close() }

type identity struct{ info fs.FileInfo }

func (a identity) same(b identity) bool { return os.SameFile(a.info, b.info) }

// readFolder lists the files and folders in path, unless it is on the trail.
func readFolder(path string, above *trail, _ []byte) (identity, []node, error) {
	folder, err := os.Open(path)
	if err != nil {
		return identity{}, nil, err
	}
	defer folder.Close()
	self, err := folder.Stat()
	id := identity{self}
	if err != nil || above.holds(id) {
		return id, nil, err
	}
	infos, err := folder.Readdir(-1)
	nodes := make([]node, 0, len(infos))
	for _, info := range infos {
		entry := Entry{Path: withSeparator(path) + info.Name()}
		if info.Mode()&(fs.ModeSymlink|fs.ModeIrregular) != 0 {
			info, entry.Err = os.Stat(entry.Path)
		}
		switch {
		case strings.HasSuffix(entry.Path, draftSuffix):
		case entry.Err != nil || info.IsDir():
			nodes = append(nodes, node{Entry: entry, isFolder: entry.Err == nil})
		case info.Mode().IsRegular():
			entry.Size, entry.ModTime = info.Size(), info.ModTime().UnixNano()
			nodes = append(nodes, node{Entry: entry})
		}
	}
	return id, nodes, err
}

// lockedByte lies past any data, since Windows locks also bar reading. It is
// the byte that bbolt locks.
func lockedByte() *windows.Overlapped {
	return &windows.Overlapped{Offset: 1<<32 - 1, OffsetHigh: 1<<32 - 1}
}

// TryLock takes an exclusive lock on f if nobody holds one. The lock ends with
// f or with the process, however that ends.
func TryLock(f *os.File) (bool, error) {
	const flags = windows.LOCKFILE_EXCLUSIVE_LOCK | windows.LOCKFILE_FAIL_IMMEDIATELY
	err := windows.LockFileEx(windows.Handle(f.Fd()), flags, 0, 1, 0, lockedByte())
	if err == windows.ERROR_LOCK_VIOLATION {
		return false, nil
	}
	return err == nil, err
}

// Unlock ends a lock that a memory map of f would keep alive after closing.
func Unlock(f *os.File) { _ = windows.UnlockFileEx(windows.Handle(f.Fd()), 0, 1, 0, lockedByte()) }

// SyncFolder does nothing: Windows cannot flush a folder.
func SyncFolder(string) {}

func checkWritable(_ string, info fs.FileInfo) error {
	if info.Mode()&0o200 == 0 {
		return fs.ErrPermission
	}
	return nil
}

// copyOwner does nothing: a new file inherits its folder's access list.
func copyOwner(*os.File, string) {}
