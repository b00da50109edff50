//go:build unix

package disk

import (
	"io"
	"io/fs"
	"os"
	"strings"

	"golang.org/x/sys/unix"
)

// A Handle is a regular file open for reading. It is a bare descriptor,
// because os.Open spends several system calls on the poller.
type Handle struct{ fd int }

// Open opens a regular file. The error does not name it.
func Open(path string) (Handle, error) {
	fd, err := open(path, 0)
	return Handle{fd}, err
}

func open(path string, flags int) (int, error) {
	for {
		fd, err := unix.Open(path, unix.O_RDONLY|unix.O_CLOEXEC|flags, 0)
		if err != unix.EINTR {
			return fd, err
		}
	}
}

// ReadAt implements io.ReaderAt.
func (h Handle) ReadAt(p []byte, off int64) (int, error) {
	done := 0
	for done < len(p) {
		n, err := unix.Pread(h.fd, p[done:min(len(p), done+1<<30)], off+int64(done))
		switch {
		case err == unix.EINTR:
			continue
		case err != nil:
			return done, err
		case n == 0:
			return done, io.EOF
		}
		done += n
	}
	return done, nil
}

// Descriptor is valid until Close.
func (h Handle) Descriptor() uintptr { return uintptr(h.fd) }

// Close must be called once only.
func (h Handle) Close() error { return unix.Close(h.fd) }

type identity struct{ device, inode uint64 }

func (a identity) same(b identity) bool { return a == b }

// readFolder lists the files and folders in path, unless it is on the trail.
func readFolder(path string, above *trail, scratch []byte) (identity, []node, error) {
	fd, err := open(path, unix.O_DIRECTORY)
	if err != nil {
		return identity{}, nil, err
	}
	defer unix.Close(fd)
	var st unix.Stat_t
	if err := unix.Fstat(fd, &st); err != nil {
		return identity{}, nil, err
	}
	id := identity{uint64(st.Dev), st.Ino}
	if above.holds(id) {
		return id, nil, nil
	}
	names, err := readNames(fd, scratch)
	nodes := make([]node, 0, len(names))
	prefix := withSeparator(path)
	for _, name := range names {
		if strings.HasSuffix(name, draftSuffix) {
			continue
		}
		// Relative to the folder, the kernel has one name to look up.
		err := unix.Fstatat(fd, name, &st, 0)
		for err == unix.EINTR {
			err = unix.Fstatat(fd, name, &st, 0)
		}
		switch {
		case err != nil:
			nodes = append(nodes, node{Entry: Entry{Path: prefix + name, Err: err}})
		case st.Mode&unix.S_IFMT == unix.S_IFDIR:
			nodes = append(nodes, node{Entry: Entry{Path: prefix + name}, isFolder: true})
		case st.Mode&unix.S_IFMT == unix.S_IFREG:
			nodes = append(nodes, node{Entry: Entry{Path: prefix + name, Size: st.Size, ModTime: st.Mtim.Nano()}})
		}
	}
	return id, nodes, err
}

func readNames(fd int, scratch []byte) (names []string, err error) {
	for {
		n, err := unix.ReadDirent(fd, scratch)
		if err == unix.EINTR {
			continue
		}
		if err != nil || n <= 0 {
			return names, err
		}
		_, _, names = unix.ParseDirent(scratch[:n], -1, names)
	}
}

// TryLock takes an exclusive lock on f if nobody holds one. The lock ends with
// f or with the process, however that ends.
func TryLock(f *os.File) (bool, error) {
	err := unix.Flock(int(f.Fd()), unix.LOCK_EX|unix.LOCK_NB)
	if err == unix.EWOULDBLOCK {
		return false, nil
	}
	return err == nil, err
}

// Unlock ends a lock that a memory map of f would keep alive after closing.
func Unlock(f *os.File) { _ = unix.Flock(int(f.Fd()), unix.LOCK_UN) }

// SyncFolder makes a rename in the folder durable, where the file system can.
func SyncFolder(path string) {
	if fd, err := open(path, unix.O_DIRECTORY); err == nil {
		_ = unix.Fsync(fd)
		_ = unix.Close(fd)
	}
}

// checkWritable asks without opening, which would disturb file watchers.
func checkWritable(path string, _ fs.FileInfo) error { return unix.Access(path, unix.W_OK) }

// copyOwner gives f the owner and group of the file at path, as far as allowed.
func copyOwner(f *os.File, path string) {
	var st unix.Stat_t
	if unix.Stat(path, &st) == nil && f.Chown(int(st.Uid), int(st.Gid)) != nil {
		_ = f.Chown(-1, int(st.Gid))
	}
}
