package commands

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"sigma/areas"
)

func editCommand() command {
	return command{
		name: "EDIT", shortest: "EDI",
		summary: "change a stored file or a LOG in your editor",
		help: `Opens a temporary copy in the editor that VISUAL or EDITOR names, and stores it
when the editor ends. The old text goes to the backup zone. A new name starts
empty. If the editor fails or the text is the same, nothing changes. If another
shell has changed the file meanwhile, its text stays and yours becomes W.

The temporary copy is not encrypted. In a procedure, EDIT asks first, like TSS.`,
		examples: []string{"EDIT L", "EDIT MONTHLY"},
		new:      func() action { return new(editAction) },
	}
}

type editAction struct {
	name areas.Name
	old  *areas.File // nil for a new file
}

func (a *editAction) params() []param {
	return []param{{into: fileName(&a.name), operand: true, required: true, value: "FILE", help: "what to edit", prompt: "FILE:="}}
}

func (a *editAction) run(c *call) error {
	if err := a.find(c); err != nil {
		return err
	}
	editor := cmp.Or(os.Getenv("VISUAL"), os.Getenv("EDITOR"), defaultEditor)
	if err := c.getConsent(editor + " " + a.name.String()); err != nil {
		return err
	}
	// A private folder, since editors leave swap files beside what they edit.
	folder, err := os.MkdirTemp("", "sigma-edit-")
	if err != nil {
		return err
	}
	keep := false
	defer func() {
		if !keep {
			os.RemoveAll(folder)
		}
	}()
	path := filepath.Join(folder, "text.txt")
	if a.old != nil {
		err = c.store.Copy(c.ctx, *a.old, areas.Name{Kind: areas.External, Path: path})
	} else {
		err = os.WriteFile(path, nil, 0o600)
	}
	if err != nil {
		return err
	}
	before, err := digestOf(path)
	if err != nil {
		return err
	}

	// From here on, Ctrl-C is a key of the editor and must not cost the work.
	ctx := context.WithoutCancel(c.ctx)
	if err := c.runProgram(ctx, editor+" "+quoteForOS(path)); err != nil {
		return fmt.Errorf("%s is unchanged: the editor %q failed: %w", a.name, editor, err)
	}
	if after, err := digestOf(path); err != nil || bytes.Equal(before, after) {
		return err
	}
	stored, err := a.store(ctx, c.store, path)
	if err == nil && !stored {
		if err = storeDiskFile(ctx, c.store, path, areas.Name{Kind: areas.Work}); err == nil {
			return fmt.Errorf("%s was changed by another shell meanwhile and stays so; your version is now W", a.name)
		}
	}
	if keep = err != nil; keep {
		return fmt.Errorf("%w; your version is kept in %s", err, path)
	}
	return nil
}

// find refuses, before any work is done, what could not be stored afterwards.
func (a *editAction) find(c *call) error {
	if a.name.Kind < areas.Memo {
		return fmt.Errorf("%s is not a stored file; COPY stores it, and TSS runs an editor on disk", a.name)
	}
	files, err := c.store.List(c.ctx, a.name)
	if err != nil {
		return err
	}
	if len(files) == 0 && !a.name.Kind.IsZone() && a.name.Owner == "" && !strings.ContainsAny(a.name.Path, "*?") {
		return nil
	}
	file, err := c.store.Find(c.ctx, a.name)
	if err != nil {
		return err
	}
	a.old = &file
	return cmp.Or(refuseHitList(file), c.store.Revisable(file))
}

// store reports false if the file is no longer as it was found.
func (a *editAction) store(ctx context.Context, store *areas.Store, path string) (bool, error) {
	if a.old == nil {
		if files, err := store.List(ctx, a.name); err != nil || len(files) > 0 {
			return false, err
		}
		return true, storeDiskFile(ctx, store, path, a.name)
	}
	edited, err := os.Open(path)
	if err != nil {
		return false, err
	}
	defer edited.Close()
	return store.Revise(ctx, *a.old, edited)
}

func storeDiskFile(ctx context.Context, store *areas.Store, path string, to areas.Name) error {
	file, err := store.Find(ctx, areas.Name{Kind: areas.External, Path: path})
	if err != nil {
		return err
	}
	return store.Copy(ctx, file, to)
}

func digestOf(path string) ([]byte, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer f.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, f)
	return hash.Sum(nil), err
}
