package charset

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func eachCode(r CodeRange, visit func(Code)) {
	for c := (Code{Bytes: r.Lo, Len: r.Len, Shift: r.Shift}); ; {
		visit(c)
		i := int(r.Len) - 1
		for ; i >= 0 && c.Bytes[i] == r.Hi[i]; i-- {
			c.Bytes[i] = r.Lo[i]
		}
		if i < 0 {
			return
		}
		c.Bytes[i]++
	}
}

func TestAppendCodesHasEveryShortCode(t *testing.T) {
	for _, e := range append(multiByte(t), mustLookup(t, "koi8-r")) {
		for s := range shiftsOf(e) {
			eachCode(CodeRange{Hi: [4]byte{0xFF, 0xFF}, Len: 2, Shift: s}, func(code Code) {
				c := e.Decode(code.Bytes[:2], s)
				code.Len = uint8(c.Size)
				clear(code.Bytes[c.Size:])
				var room [8]Code
				if c.Rune >= 0 && !slices.Contains(e.AppendCodes(room[:0], c.Rune, c.Mark), code) {
					t.Fatalf("%s: %U lacks %v", e.name, c.Rune, code)
				}
			})
		}
	}
}

func TestCodeRangesAgreeWithAppendCodes(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for _, e := range multiByte(t) {
		for range 8 {
			var ranges [][2]rune
			want := map[Code]bool{}
			for _, edge := range []rune{0x80, 0x800, 0x3100, 0x7000, 0xD800, 0xE000, 0x10000, 0x21000, 0x110000} {
				spread := int32(1) << rng.IntN(11)
				lo, hi := max(edge-rng.Int32N(spread), 0), edge+rng.Int32N(spread)
				ranges = append(ranges, [2]rune{lo, hi})
				for r := lo; r <= hi; r++ {
					for _, mark := range []rune{0, '\u0304', '\u030C', '\u309A', '\u0300', '\u0301', '˥', '˩'} {
						for _, code := range e.AppendCodes(nil, r, mark) {
							if c := e.Decode(code.Bytes[:code.Len], code.Shift); c.Rune != r || c.Mark != mark || c.Size != int(code.Len) {
								t.Fatalf("%s: %v for %U is %+v", e.name, code, r, c)
							}
							want[code] = true
						}
					}
				}
			}
			for _, r := range e.CodeRanges(ranges) {
				eachCode(r, func(c Code) {
					if !want[c] {
						t.Fatalf("%s %X: %v is stray or repeated", e.name, ranges, c)
					}
					delete(want, c)
				})
			}
			if len(want) > 0 {
				t.Fatalf("%s %X: %d codes are missing", e.name, ranges, len(want))
			}
		}
	}
}

func TestAppendCodesDoesNotAllocate(t *testing.T) {
	var room [8]Code
	for _, e := range multiByte(t) {
		if n := testing.AllocsPerRun(10, func() { e.AppendCodes(room[:0], '髙', 0) }); n != 0 {
			t.Errorf("%s: %v allocations", e.name, n)
		}
	}
}

func BenchmarkCodeRanges(b *testing.B) {
	for b.Loop() {
		ISO2022JP.CodeRanges([][2]rune{{'々', '〆'}, {0x3400, 0x9FFF}, {0xF900, 0xFAFF}})
	}
}
