package areas

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"slices"
)

// Check verifies the MEMO area and one's own SIGMA area: every tree, record,
// page of text and reference count. The error has a line for each fault, which
// names the file that it harms. Damage to a shelf is a *ShelfFault among them.
func (s *Store) Check(ctx context.Context) error {
	memo, own := s.memo, s.shared("")
	return errors.Join(slices.Concat([]error{memo.check(ctx), own.check(ctx)}, memo.checkShelf(ctx), own.checkShelf(ctx))...)
}

// An audit compares what a database says of itself with what it holds.
type audit struct {
	tables
	files      []File
	references map[uint64]int64
	faults     []error
}

func (db *database) check(ctx context.Context) error {
	db.forget()
	a := audit{references: map[uint64]int64{}}
	err := db.view(ctx, func(t tables) error {
		a.tables = t
		a.faults = append(a.faults, db.blame(checkMetaPages(t.raw, t.tx)))
		a.checkPages()
		a.checkEntries()
		a.checkRuns()
		_, err := t.readSettings()
		return err
	})
	a.faults = append(a.faults, err)
	read := map[text]error{}
	for _, f := range a.files {
		a.faults = append(a.faults, checkFile(ctx, f, read))
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return errors.Join(a.faults...)
}

func (a *audit) fault(format string, args ...any) {
	a.faults = append(a.faults, fmt.Errorf("%s: %w: %s", a.db.path, ErrDamaged, fmt.Sprintf(format, args...)))
}

func (a *audit) checkPages() {
	pages, runs := newPageCheck(a.raw, a.tx), a.bucket(bucketRuns)
	err := pages.skeleton()
	if err == nil {
		err = runs.ForEachBucket(func(key []byte) error {
			if isShelfRun(binary.BigEndian.Uint64(key)) {
				return nil
			}
			return pages.bucket(runs.Bucket(key))
		})
	}
	a.faults = append(a.faults, a.db.blame(err))
}

func (a *audit) checkEntries() {
	a.files = a.matching("*")
	names := a.bucket(bucketNames)
	for _, f := range a.files {
		if f.err == nil && names.Get(f.key()) == nil {
			a.fault("%s cannot be found by its name", f)
		}
	}
	for zone := Work; zone <= Backup; zone++ {
		a.files = append(a.files, a.zone(zone, All)...)
	}
	var inBackup int64
	for _, f := range a.files {
		for t := range f.entry().eachText {
			a.references[t.run]++
			if a.trimmed(t) {
				a.fault("the text of %s is missing", f)
			}
			if f.kind == Backup {
				inBackup += t.size
			}
		}
	}
	if noted, err := a.backupBytes(); err != nil || noted != inBackup {
		a.fault("the backup zone holds %d bytes, but %d are noted", inBackup, noted)
	}
}

func (a *audit) checkRuns() {
	noted := map[uint64]int64{}
	a.approach(a.bucket(bucketStaged), nil)
	cursor := a.approach(a.bucket(bucketRuns), nil).Cursor()
	for key, _ := cursor.First(); key != nil; key, _ = cursor.Next() {
		run := binary.BigEndian.Uint64(key)
		if isShelfRun(run) {
			continue
		}
		count, found, err := a.count(run)
		if staged := a.bucket(bucketStaged).Get(key) != nil; err != nil || found == staged {
			a.fault("run %016x has no sound count", run)
		}
		noted[run] = count.references
		for _, held := range count.holds {
			a.references[held]++
		}
	}
	for run, n := range noted {
		if a.references[run] != n {
			a.fault("run %016x has %d references, but %d are noted", run, a.references[run], n)
		}
	}
	for run := range a.references {
		if _, ok := noted[run]; !ok {
			a.fault("run %016x is missing", run)
		}
	}
}

// checkFile reads the texts of f and of its pins, but none that is in read.
func checkFile(ctx context.Context, f File, read map[text]error) error {
	if _, err := f.Open(ctx); err != nil {
		return err
	}
	for t := range f.entry().eachText {
		if err, done := read[t]; !done || err != nil {
			read[t] = readerOf(ctx, f, t).copyTo(io.Discard)
		}
		// A text that another process has dropped meanwhile is no fault.
		if err := read[t]; err != nil && !errors.Is(err, errGone) {
			return err
		}
	}
	pins, err := f.Pins(ctx)
	if err != nil && !errors.Is(err, errGone) {
		return err
	}
	for _, pin := range pins {
		if err := checkFile(ctx, pin, read); err != nil {
			return named(f.String(), err)
		}
	}
	return nil
}
