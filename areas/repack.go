package areas

import (
	"encoding/binary"
	"fmt"
	"maps"
	"slices"

	bolt "go.etcd.io/bbolt"
)

// pieceKey is where a small text lies once its pack has been taken apart.
func pieceKey(t text) []byte { return append(key32(0), key32(uint32(t.offset))...) }

// isPieces reports whether a run is a pack that has been taken apart.
func isPieces(run *bolt.Bucket) bool {
	key, _ := run.Cursor().First()
	return len(key) == 8
}

// trimmed reports whether a text has been dropped from a run that lives on.
func (t tables) trimmed(x text) bool {
	run := t.approach(t.bucket(bucketRuns), key64(x.run)).Bucket(key64(x.run))
	// A run with a broken tree is reported when its text is read.
	return run != nil && checkRoute(t.raw, run, nil) == nil && isPieces(run) && run.Get(pieceKey(x)) == nil
}

// liveTexts holds, for each run, the texts in use by their offsets.
type liveTexts map[uint64]map[int64]text

func (r *rewriter) findLive() (liveTexts, error) {
	files := r.matching("*")
	for zone := Work; zone <= Backup; zone++ {
		files = append(files, r.zone(zone, All)...)
	}
	live := liveTexts{}
	for _, f := range files {
		if err := f.Err(); err != nil {
			return nil, err
		}
		if err := r.markLive(live, f.record); err != nil {
			return nil, named(f.String(), err)
		}
	}
	return live, nil
}

// markLive marks the texts of an entry and of its pins.
func (r *rewriter) markLive(live liveTexts, record string) error {
	e, err := decodeEntry(record)
	if err != nil {
		return err
	}
	field, hasPins := e.field(tagPins)
	pins := field.text()
	_, seen := live[pins.run]
	for t := range e.eachText {
		if live[t.run] == nil {
			live[t.run] = map[int64]text{}
		}
		if !r.trimmed(t) {
			live[t.run][t.offset] = t
		}
	}
	if !hasPins || seen {
		return nil
	}
	var list []byte
	for start := int64(0); start < pins.size; start += chunkSize {
		part, err := r.readSegment(pins, start)
		if err != nil {
			return err
		}
		list = append(list, part...)
	}
	for d := (decoder{rest: string(list)}); d.more(); {
		d.byte()
		d.number()
		if err := r.markLive(live, d.string()); err != nil {
			return err
		}
	}
	return nil
}

func (r *rewriter) readSegment(t text, start int64) (data []byte, err error) {
	seg := segment{snap: r.source, seal: r.db.seal, text: t, start: start, size: min(chunkSize, t.size-start)}
	if seg.chunk, err = r.source.locate(t, uint32(start/chunkSize)); err != nil {
		return nil, err
	}
	data = make([]byte, seg.size+sealer{key: new(areaKey)}.tagBytes(seg.size)) // room for the longer tags
	return data[:seg.size], seg.read(data, seg.size, 0)
}

func (r *rewriter) copyRuns() error {
	live, err := r.findLive()
	if err != nil && r.resealing() {
		return err
	}
	// Otherwise damage leaves live empty, and every run is kept whole.
	runs := r.bucket(bucketRuns)
	return runs.ForEachBucket(func(key []byte) error {
		id, run := binary.BigEndian.Uint64(key), runs.Bucket(key)
		if isShelfRun(id) && r.bucket(bucketStaged).Get(key) == nil {
			return nil // see copyShelf
		}
		if err := checkRoute(r.raw, run, nil); err != nil {
			return err
		}
		switch texts := live[id]; {
		case !r.resealing():
			return r.copyRun(id, run, texts)
		case len(texts) > 0:
			return r.resealRun(texts)
		case r.bucket(bucketStaged).Get(key) != nil:
			return nil
		}
		return fmt.Errorf("%w: run %016x belongs to no file", ErrDamaged, id)
	})
}

// copyRun copies a run unopened, less the parts of a pack that no text uses.
func (r *rewriter) copyRun(id uint64, run *bolt.Bucket, texts map[int64]text) error {
	var used int64
	for _, t := range texts {
		used += t.size + r.seal.tagBytes(t.size)
	}
	pieces := isPieces(run)
	return run.ForEach(func(key, value []byte) error {
		if pieces && len(texts) > 0 {
			if _, alive := texts[int64(binary.BigEndian.Uint64(key))]; !alive {
				return nil
			}
		}
		seg := segment{snap: r.source, chunk: r.source.placeOf(value)}
		data := make([]byte, min(len(value), 2*chunkSize))
		if err := seg.fetch(data, 0); err != nil {
			return err
		}
		if pieces || len(texts) == 0 || used >= int64(len(data)) {
			return r.putChunk(id, key, data)
		}
		for _, offset := range slices.Sorted(maps.Keys(texts)) {
			t := texts[offset]
			end := offset + t.size + r.seal.tagBytes(t.size)
			if err := r.putChunk(id, pieceKey(t), data[offset:end]); err != nil {
				return err
			}
		}
		return nil
	})
}

// resealRun seals texts anew. Tags change their length, so packs are taken apart.
func (r *rewriter) resealRun(texts map[int64]text) error {
	for _, offset := range slices.Sorted(maps.Keys(texts)) {
		t := texts[offset]
		for start := int64(0); start < t.size; start += chunkSize {
			data, err := r.readSegment(t, start)
			if err != nil {
				return err
			}
			key := key32(uint32(start / chunkSize))
			if t.size <= packLimit && !isShelfRun(t.run) {
				key = pieceKey(t)
			}
			if err := r.putChunk(t.run, key, r.seal.sealPages(data, 0, t.run, offset+start)); err != nil {
				return err
			}
		}
	}
	return nil
}
