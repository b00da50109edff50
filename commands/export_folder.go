package commands

import (
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"

	"sigma/areas"
)

// writeFolder writes each input below the folder. Every path goes through an
// os.Root, so that not even a symbolic link in the folder leads out of it.
func (a *exportAction) writeFolder(c *call, inputs []*input) error {
	if err := os.MkdirAll(a.path, 0o777); err != nil {
		return err
	}
	root, err := os.OpenRoot(a.path)
	if err != nil {
		return err
	}
	defer root.Close()

	paths := c.exportPaths(a.files, inputs)
	progress := c.progress(sizeOfInputs(inputs))
	var backup sync.Mutex
	errs := inParallel(c.ctx, len(inputs), func(_, i int) error {
		in, path := inputs[i], paths[i]
		defer progress(in.Size)
		if info, err := root.Lstat(path); err == nil && info.Mode().IsRegular() && c.inShell {
			// The store keeps what is overwritten in the backup zone.
			backup.Lock()
			defer backup.Unlock()
			return a.writeFile(c, in, areas.Name{Kind: areas.External, Path: filepath.Join(a.path, path)})
		}
		return a.writeBelow(c, root, in, path)
	})
	if err := c.ctx.Err(); err != nil {
		return err
	}
	for i, err := range errs {
		if err == nil {
			continue
		}
		if failure, ok := errors.AsType[*fs.PathError](err); ok {
			err = failure.Err // its path may be that of the draft
		}
		c.fail(fmt.Errorf("%s was not written to %s: %w", inputs[i].Name, filepath.Join(a.path, paths[i]), err))
	}
	return nil
}

// writeBelow renames a finished draft, so the file appears whole, and a link
// that has its name is replaced rather than followed.
func (a *exportAction) writeBelow(c *call, root *os.Root, in *input, path string) error {
	folder := filepath.Dir(path)
	draft := filepath.Join(folder, ".sigma-"+rand.Text())
	const flags = os.O_WRONLY | os.O_CREATE | os.O_EXCL
	file, err := root.OpenFile(draft, flags, 0o666)
	if errors.Is(err, fs.ErrNotExist) {
		if err = root.MkdirAll(folder, 0o777); err == nil {
			file, err = root.OpenFile(draft, flags, 0o666)
		}
	}
	if err != nil {
		return err
	}
	if old, missing := root.Lstat(path); missing == nil && old.Mode().IsRegular() {
		err = file.Chmod(old.Mode().Perm())
	}
	if err == nil {
		err = a.copy(c, file, in)
	}
	if err = errors.Join(err, file.Close()); err == nil {
		err = root.Rename(draft, path)
	}
	if err != nil {
		root.Remove(draft)
	}
	return err
}
