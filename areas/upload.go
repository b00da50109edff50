package areas

import (
	"context"
	"math/rand/v2"
	"time"
)

const (
	// packLimit is the size up to which texts share a chunk.
	packLimit = chunkSize / 4

	// stageLimit is how many bytes are written in one transaction. A commit
	// needs as many again, and cannot be interrupted.
	stageLimit = 16 * chunkSize
)

// An upload brings new texts into a database. It keeps them in memory while
// they are few, and otherwise stages them in bounded transactions. Nothing can
// be seen until publish.
type upload struct {
	ctx  context.Context
	db   *database
	seal sealer // the database's when the upload began
	err  error  // why that is unknown

	forShelf bool

	runs    map[uint64][]uint64 // all new runs, with the runs that each holds
	pack    chunk               // being filled with small texts
	pending []chunk
	bytes   int      // in pending
	spare   [][]byte // buffers of chunks that have been written
	claim   *claim   // once something is staged
}

type chunk struct {
	chunkID
	data []byte
}

func newUpload(ctx context.Context, db *database) *upload {
	seal, err := db.currentSeal(ctx)
	return &upload{ctx: ctx, db: db, seal: seal, err: err, runs: map[uint64][]uint64{}}
}

// newRun draws a number. Random numbers need no lock, and a File that outlives
// its database cannot come upon another text under its own.
func (u *upload) newRun() uint64 {
	run := rand.Uint64() | 1<<63
	if u.forShelf {
		run >>= 1
	}
	u.runs[run] = nil
	return run
}

// buffer returns room for a full segment.
func (u *upload) buffer() []byte {
	if n := len(u.spare); n > 0 {
		b := u.spare[n-1]
		u.spare = u.spare[:n-1]
		return b[:0]
	}
	return make([]byte, 0, chunkSize+u.seal.tagBytes(chunkSize))
}

// addSmall packs a text.
func (u *upload) addSmall(data []byte) (text, error) {
	if len(data) == 0 {
		return text{}, nil
	}
	if len(u.pack.data)+len(data) > chunkSize {
		u.closePack()
		u.pack.data = u.buffer()
	}
	if u.pack.run == 0 {
		u.pack.run = u.newRun()
	}
	start := len(u.pack.data)
	t := text{run: u.pack.run, offset: int64(start), size: int64(len(data))}
	u.pack.data = u.seal.sealPages(append(u.pack.data, data...), start, t.run, t.offset)
	return t, u.stageIfFull()
}

func (u *upload) closePack() {
	if u.pack.run != 0 {
		u.queue(u.pack)
	}
	u.pack = chunk{}
}

func (u *upload) queue(c chunk) {
	u.pending = append(u.pending, c)
	u.bytes += cap(c.data)
}

func (u *upload) stageIfFull() error {
	if u.bytes < stageLimit {
		return nil
	}
	return u.stage()
}

// stage writes the pending chunks, marked so that a crash leaves nothing for good.
func (u *upload) stage() (err error) {
	if u.claim == nil {
		if u.claim, err = newClaim(u.db); err != nil {
			return err
		}
	}
	err = u.db.update(u.ctx, func(c *change) error {
		for _, ch := range u.pending {
			if err := c.put(c.bucket(bucketStaged), key64(ch.run), key64(u.claim.id)); err != nil {
				return err
			}
		}
		return u.writePending(c)
	})
	if err != nil {
		return err
	}
	for _, ch := range u.pending {
		if cap(ch.data) > chunkSize {
			u.spare = append(u.spare, ch.data)
		}
	}
	u.pending, u.bytes = nil, 0
	return nil
}

func (u *upload) writePending(c *change) error {
	if c.db.seal != u.seal {
		return errResealed
	}
	for _, ch := range u.pending {
		c.touched[ch.run] = true
		run := c.bucket(bucketRuns).Bucket(key64(ch.run))
		var err error
		switch {
		case ch.number == 0:
			run, err = c.bucket(bucketRuns).CreateBucket(key64(ch.run))
		case run == nil:
			err = errSwept
		}
		if err != nil {
			return err
		}
		if err := run.Put(key32(ch.number), ch.data); err != nil {
			return err
		}
	}
	return nil
}

// publish writes what is left and lets name refer to the new texts, all in one
// transaction. Runs that nothing refers to are freed.
func (u *upload) publish(name func(*change) error) error {
	if u.err != nil {
		return u.err
	}
	u.closePack()
	err := u.db.update(u.ctx, func(c *change) error {
		if err := u.writePending(c); err != nil {
			return err
		}
		for run, holds := range u.runs {
			if c.bucket(bucketRuns).Bucket(key64(run)) == nil {
				return errSwept
			}
			if err := c.bucket(bucketStaged).Delete(key64(run)); err != nil {
				return err
			}
			if err := c.put(c.bucket(bucketCounts), key64(run), runCount{holds: holds}.encode()); err != nil {
				return err
			}
			c.references[run] += 0 // have it settled even if it gains nothing
			for _, held := range holds {
				c.references[held]++
			}
		}
		return name(c)
	})
	if err == nil {
		u.forget()
	}
	return err
}

func (u *upload) forget() {
	if u.claim != nil {
		u.claim.release()
	}
	*u = upload{ctx: u.ctx, db: u.db, seal: u.seal, err: u.err, runs: map[uint64][]uint64{}}
}

// abort discards whatever has not been published.
func (u *upload) abort() {
	staged := u.claim != nil
	u.forget()
	if staged {
		// Any change sweeps. If the lock is not to be had soon, the next one will.
		ctx, cancel := context.WithTimeout(context.WithoutCancel(u.ctx), 100*time.Millisecond)
		defer cancel()
		_ = u.db.update(ctx, func(*change) error { return nil })
	}
}
