package areas

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"sigma/areas/internal/disk"
	"sigma/charset"
)

const journalSuffix = ".journal"

// A Journal is the LOG of a dialogue in progress: a locked file in the home
// folder, which takes no lock on the database. If the process dies, the next
// one to use the log zone finds the file unlocked and pushes what it holds.
// A Journal is not safe for concurrent use.
//
// The file is a sequence of frames: a length (4 bytes, big-endian) and a record
// with an empty key. A frame that was cut short is ignored.
type Journal struct {
	store *Store
	file  *os.File // from the first Append on
	size  int64
}

// NewJournal starts a LOG. It touches no file.
func (s *Store) NewJournal() *Journal { return &Journal{store: s} }

func (s *Store) journalFolder() string { return inFolder(s.config.Home, "dialogues") }

// Append adds the lines of a finished command, wholly or not at all.
func (j *Journal) Append(lines []byte) error {
	if j.file == nil {
		if err := j.create(); err != nil {
			return err
		}
	}
	record := sealer{}.sealRecord(nil, lines[:len(lines):len(lines)])
	n, err := j.file.WriteAt(append(key32(uint32(len(record))), record...), j.size)
	if err == nil {
		j.size += int64(n)
	}
	return err
}

func (j *Journal) create() error {
	folder := j.store.journalFolder()
	if folder == "" {
		return errNoHome
	}
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	// The names sort by age.
	file, err := os.CreateTemp(folder, fmt.Sprintf("%016x-*%s", time.Now().UnixNano(), journalSuffix))
	if err != nil {
		return err
	}
	// Nobody contends: others leave an empty journal alone.
	if _, err := disk.TryLock(file); err != nil {
		_ = file.Close()
		_ = os.Remove(file.Name())
		return named(file.Name(), err)
	}
	j.file, j.size = file, 0
	return nil
}

// Commit pushes the LOG on the log zone, unless it is empty, and closes the
// Journal. If that fails, the LOG is left to be adopted later.
func (j *Journal) Commit(ctx context.Context) error {
	if j.file == nil {
		return nil
	}
	defer j.Close()
	if err := j.store.adoptJournals(ctx); err != nil {
		return err
	}
	return j.store.pushJournal(ctx, j.file)
}

// Close leaves the LOG to be adopted, as the death of the process would.
// After Commit it does nothing.
func (j *Journal) Close() error {
	if j.file == nil {
		return nil
	}
	err := j.file.Close()
	j.file = nil
	return err
}

// adoptJournals pushes the LOGs of dialogues that were killed, oldest first.
func (s *Store) adoptJournals(ctx context.Context) error {
	folder := s.journalFolder()
	entries, _ := os.ReadDir(folder) // without the folder there are none
	for _, e := range entries {
		if info, err := e.Info(); err != nil || info.Size() == 0 || !strings.HasSuffix(e.Name(), journalSuffix) {
			continue
		}
		file, err := os.OpenFile(filepath.Join(folder, e.Name()), os.O_RDWR, 0)
		if err != nil {
			continue // adopted meanwhile, or the home is read-only
		}
		if orphan, _ := disk.TryLock(file); orphan {
			err = s.pushJournal(ctx, file)
		}
		_ = file.Close()
		if err != nil {
			return err
		}
	}
	return nil
}

// pushJournal moves a locked journal to the log zone, exactly once: its name
// is noted in the same transaction, and stays noted while the file exists.
func (s *Store) pushJournal(ctx context.Context, file *os.File) error {
	frames, err := io.ReadAll(io.NewSectionReader(file, 0, 1<<62))
	if err != nil {
		return err
	}
	w := textWriter{up: newUpload(ctx, s.memo)}
	defer w.up.abort()
	if _, err := w.Write(wholeFrames(frames)); err != nil {
		return err
	}
	e, err := w.finishFile(Name{Kind: Log}, charset.UTF8)
	if err != nil {
		return err
	}
	err = w.up.publish(func(c *change) error {
		fresh, err := c.noteAdoption(filepath.Base(file.Name()))
		if !fresh || err != nil || e.text.size == 0 {
			return err
		}
		return c.push(Log, e)
	})
	if err == nil {
		_ = file.Close() // Windows does not remove an open file
		_ = os.Remove(file.Name())
	}
	return err
}

func wholeFrames(frames []byte) (lines []byte) {
	for len(frames) >= 4 {
		end := 4 + int64(binary.BigEndian.Uint32(frames))
		if end > int64(len(frames)) {
			break
		}
		content, err := sealer{}.openRecord(nil, frames[4:end])
		if err != nil {
			break
		}
		lines, frames = append(lines, content...), frames[end:]
	}
	return lines
}

// noteAdoption notes a journal and reports whether it is yet to be pushed. It
// forgets the journals that have been removed.
func (c *change) noteAdoption(name string) (fresh bool, err error) {
	removed := func(name string) bool {
		_, err := os.Stat(filepath.Join(c.db.store.journalFolder(), name))
		return errors.Is(err, fs.ErrNotExist)
	}
	fresh = !removed(name)
	adopted := c.bucket(bucketAdopted)
	var stale []string
	cursor := adopted.Cursor()
	for key, _ := cursor.First(); key != nil; key, _ = cursor.Next() {
		if string(key) == name {
			fresh = false
		} else if removed(string(key)) {
			stale = append(stale, string(key))
		}
	}
	for _, key := range stale {
		if err := adopted.Delete([]byte(key)); err != nil {
			return false, err
		}
	}
	return fresh, adopted.Put([]byte(name), []byte{})
}
