package sorter

import (
	"context"
	"encoding/binary"
	"math/bits"
	"runtime"
	"sync"
)

// An item stands for an entry while it is sorted. Its word caches a part of
// the key, so that most passes never touch the arena.
type item struct {
	word uint64
	at   ref
}

const (
	itemSize = 16
	// A word holds wordBytes of a key and then their number, or goesOn.
	wordBytes = 7
	goesOn    = 8

	insertionMax = 40
	// mergeMax is the largest group for which loading new words does not pay.
	mergeMax = 6
	// maxStalls is how many words may fail to halve a group before it is merged.
	maxStalls = 4
	// shareFrom is the least number of items worth another goroutine.
	shareFrom = 2048
	// checkEvery is how many items go by between looks at the context.
	checkEvery = 1 << 16
)

func wordOf(key []byte) uint64 {
	if len(key) > wordBytes {
		return binary.BigEndian.Uint64(key)&^0xff | goesOn
	}
	word := uint64(len(key))
	for i, b := range key {
		word |= uint64(b) << (56 - 8*i)
	}
	return word
}

// A radix is one sort in progress. Every step of it is stable.
type radix struct {
	ctx     context.Context
	arena   *arena
	busy    chan struct{} // a token for each extra goroutine
	pending sync.WaitGroup
}

// A level says how far a group of keys has been examined.
type level struct {
	depth  int // bytes that all share, which is where their words begin
	size   int // of the group when the words were loaded
	stalls int
}

// sortItems orders items whose words are the starts of their keys. It changes
// the words, and if ctx ends it may lose items.
func sortItems(ctx context.Context, a *arena, items []item) {
	spare := allocate[item](len(items))
	defer release(spare)
	r := radix{ctx: ctx, arena: a, busy: make(chan struct{}, runtime.GOMAXPROCS(0))}
	r.byWord(items, spare, level{size: len(items)})
	r.pending.Wait()
}

// byWord distributes items by the highest bits in which their words differ.
// Bits that all share, like most of a UTF-8 lead byte, thus cost no pass.
func (r *radix) byWord(items, spare []item, l level) {
	if len(items) <= insertionMax {
		r.byInsertion(items, spare, l)
		return
	}
	if r.ctx.Err() != nil {
		return
	}
	var differ uint64
	for _, it := range items {
		differ |= it.word ^ items[0].word
	}
	if differ == 0 {
		r.deeper(items, spare, l)
		return
	}
	shift := uint(max(bits.Len64(differ)-8, 0)) & 63
	var next [256]int
	for _, it := range items {
		next[byte(it.word>>shift)]++
	}
	sum := 0
	for digit, n := range &next {
		next[digit], sum = sum, sum+n
	}
	for from := 0; from < len(items); from += checkEvery {
		if r.ctx.Err() != nil {
			return
		}
		for _, it := range items[from:min(from+checkEvery, len(items))] {
			digit := byte(it.word >> shift)
			spare[next[digit]] = it
			next[digit]++
		}
	}
	copy(items, spare)
	start := 0
	for _, end := range &next {
		if n := end - start; n > 1 && (n < shareFrom || !r.share(items[start:end], spare[start:end], l)) {
			r.byWord(items[start:end], spare[start:end], l)
		}
		start = end
	}
}

// share hands a bucket to another goroutine, if a core may be free.
func (r *radix) share(items, spare []item, l level) bool {
	select {
	case r.busy <- struct{}{}:
		r.pending.Go(func() {
			r.byWord(items, spare, l)
			<-r.busy
		})
		return true
	default:
		return false
	}
}

func (r *radix) byInsertion(items, spare []item, l level) {
	for i := 1; i < len(items); i++ {
		it, j := items[i], i
		for ; j > 0 && items[j-1].word > it.word; j-- {
			items[j] = items[j-1]
		}
		items[j] = it
	}
	for start, end := 0, 1; start < len(items); start, end = end, end+1 {
		for end < len(items) && items[end].word == items[start].word {
			end++
		}
		if end-start > 1 {
			r.deeper(items[start:end], spare[start:end], l)
		}
	}
}

// deeper orders items with equal words by the rest of their keys.
func (r *radix) deeper(items, spare []item, l level) {
	if byte(items[0].word) != goesOn {
		return
	}
	next := level{l.depth + wordBytes, len(items), l.stalls}
	if 2*len(items) > l.size {
		next.stalls++
	}
	if len(items) <= mergeMax || next.stalls > maxStalls {
		r.byMerging(items, spare, next.depth)
		return
	}
	next.depth += r.sharedPrefix(items, next.depth)
	for i := range items {
		if i%checkEvery == 0 && r.ctx.Err() != nil {
			return
		}
		items[i].word = wordOf(r.arena.key(items[i].at)[next.depth:])
	}
	r.byWord(items, spare, next)
}

// sharedPrefix returns how many bytes after depth all keys have in common.
// Unless there are some, it stops after a few keys.
func (r *radix) sharedPrefix(items []item, depth int) int {
	prefix := r.arena.key(items[0].at)[depth:]
	for _, it := range items[1:] {
		if len(prefix) < wordBytes || r.ctx.Err() != nil {
			return 0
		}
		prefix = prefix[:commonPrefix(prefix, r.arena.key(it.at)[depth:])]
	}
	return len(prefix)
}
