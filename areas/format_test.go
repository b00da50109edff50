package areas

import (
	"encoding/hex"
	"strings"
	"testing"

	"sigma/charset"
)

func sampleEntry() entry {
	e := entry{name: "猫", text: text{run: 0x8102030405060708, offset: 300, size: 5}, written: 0x1122334455667788}
	e.addField(tagEncoding, encodeGuess(charset.Guess{Encoding: charset.UTF8, BOM: 3}))
	e.addField(tagPins, text{run: 1 << 63, size: 9}.append(nil))
	return e
}

// These bytes are in users' databases. To change them, raise formatVersion.
func TestFormatBytes(t *testing.T) {
	for _, c := range []struct {
		what string
		got  []byte
		want string
	}{
		{"entry", sampleEntry().encode(), "03e78cab 05 8102030405060708 ac02 1122334455667788" +
			"02 08 03 057574662d38 00  01 0a 09 8000000000000000 00"},
		{"count", runCount{200, []uint64{7}}.encode(), "c801 0000000000000007"},
		{"record", sealer{}.sealRecord([]byte("1234"), []byte("56789")), "3536373839 e3069283"},
		{"segment", sealer{}.sealPages([]byte("123456789"), 0, 5<<32|6, 3), "313233343536373839 e3069283"},
		{"sizes", append(key32(pageSize), key32(chunkSize)...), "00002000 00100000"},
		{"key", []byte(foldName("aa\u0308ß")), "41 c384 c39f"},
	} {
		if got := hex.EncodeToString(c.got); got != strings.ReplaceAll(c.want, " ", "") {
			t.Errorf("%s: got %s, want %s", c.what, got, c.want)
		}
	}
}

func TestFormatBuckets(t *testing.T) {
	x := newFixture(t)
	x.write("a", "text")
	x.must(x.memo.view(x.ctx, func(tb tables) error {
		var names []string
		cursor := tb.tx.Cursor()
		for name, _ := cursor.First(); name != nil; name, _ = cursor.Next() {
			names = append(names, string(name))
		}
		if got := strings.Join(names, " "); got != "B I L W adopted counts meta names runs settings staged" {
			t.Errorf("buckets: %s", got)
		}
		if got := tb.bucket("meta").Get([]byte("version")); string(got) != "\x00\x00\x00\x01" {
			t.Errorf("version: %x", got)
		}
		return nil
	}))
}

func TestNewerFormatIsRefused(t *testing.T) {
	x := newFixture(t)
	x.damaged = true
	x.must(x.memo.update(x.ctx, func(c *change) error {
		return c.bucket(bucketMeta).Put([]byte(keyVersion), key32(formatVersion+1))
	}))
	_, readErr := x.List(x.ctx, x.name("*"))
	for _, err := range []error{readErr, x.start("A", "a").Commit()} {
		if err == nil || !strings.Contains(err.Error(), "newer") {
			t.Errorf("got %v", err)
		}
	}
}

func FuzzDecodeEntry(f *testing.F) {
	f.Add(string(sampleEntry().encode()))
	f.Add("\xff\xff\xff\xff\xff\xff\xff\xff\xff\x01")
	f.Fuzz(func(t *testing.T, record string) {
		File{kind: Memo, record: record}.Encoding()
		e, err := decodeEntry(record)
		if err != nil {
			return
		}
		for text := range e.eachText {
			if text.size < 0 || text.offset < 0 {
				t.Fatalf("%+v", text)
			}
		}
		if again, err := decodeEntry(string(e.encode())); err != nil || again != e {
			t.Fatalf("%+v became %+v, %v", e, again, err)
		}
	})
}
