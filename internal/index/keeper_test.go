package index

import (
	"bytes"
	"context"
	"testing"
	"time"

	"sigma/charset"
	"sigma/search"
)

func TestForgetLeavesNoTrace(t *testing.T) {
	f := newFixture(t, 0)
	f.put("A.1", charset.UTF8, []byte("kept secret 鰐\n"))
	f.put("A.2", charset.UTF8, []byte("kept 猫\n"))
	f.check(f.keeper.Complete(f.ctx))
	if n := len(f.open().strings.keys); n != 6 {
		t.Fatalf("%d strings were chosen", n)
	}
	f.check(f.store.Delete(f.ctx, must(f.store.List(f.ctx, memo("A.1")))[0]))
	f.check(f.keeper.Forget(f.ctx))
	x := f.open()
	if st := must(x.Status(f.ctx)); st.Blocks != 1 || st.Strings != 2 || len(must(x.loaded[0].list(f.ctx, x.shelf, singleEntry('鰐')))) > 0 {
		t.Errorf("left: %+v", st)
	}
	f.put("A.3", charset.UTF8, []byte("secret\n"))
	f.check(f.keeper.Complete(f.ctx))
	f.check(f.open().verify(f.ctx))
	if _, records := f.compare(search.Spec{Keywords: []string{"secret", "kept"}}, false); records != 2 {
		t.Errorf("found %d records", records)
	}
}

// A text that was never covered would be registered again for ever.
func TestEveryTextIsCovered(t *testing.T) {
	f := newFixture(t, 0)
	f.put("A.BOM", charset.UTF8, []byte("\uFEFF"))
	for name, size := range map[string]int{"A.BLOCK": BlockSize, "A.CHUNK": 16 * BlockSize} {
		f.put(name, charset.UTF8, append(bytes.Repeat([]byte("a"), size-1), "猫"...))
		f.put(name+".CUT", charset.UTF8, append(bytes.Repeat([]byte("a"), size-1), "猫"[:2]...))
	}
	ctx, cancel := context.WithTimeout(f.ctx, 10*time.Second)
	defer cancel()
	f.check(f.keeper.Complete(ctx))
	f.check(f.open().verify(f.ctx))
}
