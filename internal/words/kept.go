package words

import (
	"context"
	"fmt"
	"io"
	"strings"
	"sync"

	"sigma/areas"
)

const (
	shelfPrefix = "words "
	// version must change with the format, the dictionary or the rules of splitting.
	version = 1
	// commitSize bounds what an interrupted command loses.
	commitSize = 32 << 20
)

// textPrefix begins the names of the shelf files of one text, one for each passage.
func textPrefix(id areas.TextID) string {
	return fmt.Sprintf("%s%d %x %x %x/", shelfPrefix, version, id.Run, id.Offset, id.Size)
}

// A keeper finds and stores the analyses of one run. Since a passage can always
// be analysed again, none of its failures is an error. It is safe for concurrent use.
type keeper struct {
	ctx   context.Context
	files []areas.File

	mu      sync.Mutex
	changes map[areas.Shelf]*areas.ShelfChange
	pending int // bytes
}

// place returns where the analysis of a passage belongs, if it has such a place.
func (k *keeper) place(p *Passage) (shelf areas.Shelf, name string, ok bool) {
	if p.Text >= len(k.files) {
		return shelf, "", false
	}
	id, identified := k.files[p.Text].TextID()
	shelf, stored := k.files[p.Text].Shelf()
	if !identified || !stored || isASCII(p.Bytes, p.Encoding) {
		return shelf, "", false
	}
	return shelf, fmt.Sprintf("%s%s %x %x", textPrefix(id), p.Encoding.Name(), p.Offset, len(p.Bytes)), true
}

func (k *keeper) load(p *Passage) bool {
	shelf, name, ok := k.place(p)
	if !ok {
		return false
	}
	data, err := readShelfFile(k.ctx, shelf, name)
	return err == nil && data != "" && decodePassage(data, p)
}

// readShelfFile returns "" for a file that is not there.
func readShelfFile(ctx context.Context, shelf areas.Shelf, name string) (string, error) {
	f, found, err := shelf.Get(ctx, name)
	if !found || err != nil {
		return "", err
	}
	r, err := f.Open(ctx)
	if err != nil {
		return "", err
	}
	defer r.Close()
	data := make([]byte, f.Size())
	_, err = io.ReadFull(r, data)
	return string(data), err
}

func (k *keeper) store(p *Passage) {
	shelf, name, ok := k.place(p)
	if !ok || !shelf.Writable() {
		return
	}
	data := encodePassage(p)
	k.mu.Lock()
	defer k.mu.Unlock()
	if k.changes == nil {
		k.changes = map[areas.Shelf]*areas.ShelfChange{}
	}
	if k.changes[shelf] == nil {
		k.changes[shelf] = shelf.Begin(k.ctx)
	}
	k.changes[shelf].Put(name, data)
	if k.pending += len(data); k.pending >= commitSize {
		k.commit()
	}
}

// commit needs the lock, unless the workers have ended.
func (k *keeper) commit() {
	for _, change := range k.changes {
		change.Commit()
	}
	k.changes, k.pending = nil, 0
}

// Forget drops the analyses of texts that have no name any more, and those that
// another version has left.
func Forget(ctx context.Context, shelf areas.Shelf) error {
	names, err := shelf.Names(ctx, shelfPrefix)
	if err != nil || len(names) == 0 {
		return err
	}
	files, err := shelf.Files(ctx, "*")
	if err != nil {
		return err
	}
	live := map[string]bool{}
	for _, f := range files {
		if id, ok := f.TextID(); ok {
			live[textPrefix(id)] = true
		}
		if id, ok := f.Original().TextID(); ok {
			live[textPrefix(id)] = true
		}
	}
	var dead []string
	for _, name := range names {
		if !live[name[:strings.IndexByte(name, '/')+1]] {
			dead = append(dead, name)
		}
	}
	return drop(ctx, shelf, dead)
}

// DropDamaged drops the analyses that cannot be read, and returns their number.
func DropDamaged(ctx context.Context, shelf areas.Shelf) (int, error) {
	// In a protected area a damaged record has lost its name, so all are looked at.
	names, err := shelf.Names(ctx, "")
	if err != nil {
		return 0, err
	}
	var damaged []string
	for _, name := range names {
		if !strings.HasPrefix(name, shelfPrefix) {
			if f, found, _ := shelf.Get(ctx, name); found && f.Err() != nil {
				damaged = append(damaged, name)
			}
		} else if _, err := readShelfFile(ctx, shelf, name); err != nil {
			damaged = append(damaged, name)
		}
	}
	if err := ctx.Err(); err != nil {
		return 0, err
	}
	return len(damaged), drop(ctx, shelf, damaged)
}

func drop(ctx context.Context, shelf areas.Shelf, names []string) error {
	if len(names) == 0 {
		return nil
	}
	change := shelf.Begin(ctx)
	for _, name := range names {
		change.Delete(name)
	}
	return change.Commit()
}
