package pmm

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"sigma/charset"
	"sigma/internal/naive"
)

func TestFolding(t *testing.T) {
	for _, c := range []struct{ fold, pattern, text, want string }{
		{"case", "MÄDCHEN", "Mädchen Ma\u0308dchen Madchen", "Mädchen Ma\u0308dchen"},
		{"case", "strasse", "Straße", ""},
		{"case", "{A:2}", "aB 1c", "aB"},
		{"accent", "strasse", "straße strasse strase", "straße strasse"},
		{"accent", "Maß", "Mass Maß MASS", "Mass Maß"},
		{"accent,case", "Maßstab", "MASSSTAB Maßstab", "MASSSTAB Maßstab"},
		{"accent", "Søren é", "Soren e\u0301,Sören è", "Soren e\u0301 Sören è"},
		{"accent", "か", "がか", "か"},
		{"width", "ガラス A", "ｶﾞﾗｽ　Ａ,カラス A", "ｶﾞﾗｽ　Ａ"},
		{"width", "ｶﾞ", "ガカｶﾞ", "ガ ｶﾞ"},
		{"width", "カ", "ｶﾞｶ", "ｶ"},
		{"width", "{[カ]}", "ｶﾞｶ", "ｶ"},
		{"width", "{katakana}", "ｶﾞ", "ｶﾞ"},
		{"width", "{N:2}", "１2", "１2"},
		{"kana", "がらす", "ガラス ｶﾞﾗｽ", "ガラス"},
		{"kana", "{[^あ\\t]}", "あアい", "い"},
		{"kanji", "高島の国", "髙島の國", "髙島の國"},
		{"kanji", "{[國]}", "国", "国"},
		{"repeat", "ここ", "こゝ、そゝ、ここ", "こゝ ここ"},
		{"repeat", "こゝ", "ここ、こゝ", "ここ こゝ"},
		{"repeat", "づつ", "づゝ、づゞ", "づゝ"},
		{"repeat", "すず", "すゞ、すゝ", "すゞ"},
		{"repeat", "ころ", "こゝろ、そゝろ、ゝろ", "ゝろ"},
		{"repeat", "人人", "人々", "人々"},
		{"repeat", "々", "人々人人", "々"},
		{"repeat", "いろいろな", "いろ／＼な", "いろ／＼な"},
		{"repeat", "しみ／″＼", "しみじみ、しみしみ", "しみじみ"},
		{"repeat", "かわるがわる", "かわる／″＼", "かわる／″＼"},
		{"all", "がらす abc", "ｶﾞﾗｽ ＡＢＣ", "ｶﾞﾗｽ ＡＢＣ"},
		{"all", "時時\\n", "時々\r\n", "時々\r\n"},
	} {
		fold, _ := ParseFold(c.fold)
		for _, enc := range naive.Encodings()[:7] {
			text, _, err := enc.AppendEncoded(nil, c.text+strings.Repeat("\t", 100), 0)
			if err != nil || enc.BOM() == nil && !norm.NFC.IsNormalString(c.text) {
				continue
			}
			for _, off := range configurations {
				m, _ := mustCompile(t, Options{Encoding: enc, Fold: fold, off: off}, c.pattern)
				var got []string
				for _, match := range scan(m.NewScanner(), text, 0, len(text)) {
					_, shift := enc.Sync(text, 0, match.Start)
					found, _, _ := enc.AppendUTF8(nil, text[match.Start:match.End], shift)
					got = append(got, string(found))
				}
				if strings.Join(got, " ") != c.want {
					t.Fatalf("%s %s in %s, off %05b: got %q, want %q", c.fold, c.pattern, enc.Name(), off, got, c.want)
				}
			}
		}
	}
}

// foldNaively rewrites each letter of a text in one form, the way that a tool
// which converts its input would. The result has a letter for each given.
func foldNaively(letters []string) []string {
	folded := make([]string, len(letters))
	for i, l := range letters {
		l = norm.NFD.String(strings.ToLower(width.Fold.String(l)))
		l = strings.NewReplacer("\u0308", "", "カ", "か", "ヽ", "ゝ", "國", "国").Replace(l)
		if i > 0 && strings.HasPrefix(l, "ゝ") && strings.HasPrefix(folded[i-1], "か") {
			l = "か" + l[len("ゝ"):]
		} else if i > 0 && l == "々" && folded[i-1] == "国" {
			l = "国"
		}
		folded[i] = l
	}
	return folded
}

func TestFoldingEqualsConverting(t *testing.T) {
	alphabet := strings.Fields("a A Ａ ä a\u0308 か カ ｶ が ガ ｶﾞ か\u3099 国 國 、 かゝ がゞ カヽ 國々")
	all, _ := ParseFold("all")
	for seed := range 300 {
		r := naive.NewRandom(seed)
		enc := naive.Encodings()[seed%5]
		word := func(n int) (letters []string) {
			for range 1 + r.IntN(n) {
				l := alphabet[r.IntN(len(alphabet))]
				if runes := []rune(l); strings.ContainsAny(l, "ゝゞヽ々") {
					letters = append(letters, string(runes[0]), string(runes[1]))
				} else if enc.BOM() != nil || !strings.ContainsAny(l, "ä\u0308") {
					letters = append(letters, l)
				}
			}
			return append(letters, "、")
		}
		var text []byte
		var shift charset.Shift
		var spans [][2]int
		letters := word(400)
		for _, l := range letters {
			from := len(text)
			text, shift, _ = enc.AppendEncoded(text, l, shift)
			spans = append(spans, [2]int{from + naive.Letters(enc, text[from:])[0].Start, len(text)})
		}
		var keywords []string
		var want []Match
		folded := foldNaively(letters)
		for p := range 1 + r.IntN(1+r.IntN(100)) {
			keyword := word(3)
			keyword = keyword[:max(len(keyword)-r.IntN(2), 1)]
			keywords = append(keywords, strings.Join(keyword, ""))
			for i, key := 0, foldNaively(keyword); i+len(key) <= len(letters); i++ {
				if slices.Equal(folded[i:i+len(key)], key) {
					want = append(want, Match{spans[i][0], spans[i+len(key)-1][1], p})
				}
			}
		}
		slices.SortFunc(want, compareMatches)
		off := configurations[seed%len(configurations)]
		m, _ := mustCompile(t, Options{Encoding: enc, Fold: all, off: off}, keywords...)
		if got := scan(m.NewScanner(), text, 0, len(text)); !slices.Equal(got, want) {
			t.Fatalf("seed %d, %s, off %05b, %q: %s", seed, enc.Name(), off, keywords, firstDifference(got, want))
		}
	}
}
