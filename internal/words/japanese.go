package words

import (
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/ikawaha/kagome-dict/ipa"
	"github.com/ikawaha/kagome/v2/tokenizer"
)

// The analyser's lattice takes hundreds of bytes for a character, so a long run
// is cut after a sentence, or failing that anywhere.
const (
	longRun    = 2 << 10
	longestRun = 16 << 10
)

var dictionary struct {
	once      sync.Once
	tokenizer *tokenizer.Tokenizer
}

func japaneseTokenizer() *tokenizer.Tokenizer {
	dictionary.once.Do(func() {
		var err error
		if dictionary.tokenizer, err = tokenizer.New(ipa.Dict(), tokenizer.OmitBosEos()); err != nil {
			panic(err) // the dictionary is part of the program
		}
	})
	return dictionary.tokenizer
}

func isJapanese(r rune) bool {
	switch {
	case r < 0x3005:
		return false
	case 0x3041 <= r && r <= 0x3096, 0x30A1 <= r && r <= 0x30FA, 0x4E00 <= r && r <= 0x9FFF:
		return true
	}
	return unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana)
}

// goesWithJapanese reports whether r is a mark or a full-width form, which the
// analyser should see as the context of the words beside it.
func goesWithJapanese(r rune) bool {
	return 0x3000 <= r && r <= 0x30FF || 0xFF01 <= r && r <= 0xFF9F || r == '…' || r == '—' || r == '―'
}

// splitMixed adds the words of a line in any scripts.
func (a *analyser) splitMixed(text []byte) {
	done := 0
	for i := 0; i < len(text); {
		if text[i] < 0xE2 { // no character of a run begins so
			i++
			continue
		}
		end, japanese := japaneseRun(text, i)
		if japanese {
			a.splitUnicode(text[:i], done)
			a.splitJapanese(text[:end], i)
			done = end
		}
		i = max(end, i+1)
	}
	a.splitUnicode(text, done)
}

// japaneseRun returns the end of the Japanese characters and marks at start, and
// whether there is a kana or kanji among them.
func japaneseRun(text []byte, start int) (end int, japanese bool) {
	for end = start; end < len(text) && end-start < longestRun; {
		r, size := utf8.DecodeRune(text[end:])
		if isJapanese(r) {
			japanese = true
		} else if !goesWithJapanese(r) {
			break
		}
		if end += size; r == '。' && end-start >= longRun {
			break
		}
	}
	return end, japanese
}

func (a *analyser) splitJapanese(text []byte, from int) {
	if a.undivided {
		a.add(text, from, len(text), 0)
		return
	}
	a.japanese = true
	for _, t := range japaneseTokenizer().Tokenize(string(text[from:])) {
		// An unknown word may have taken in the punctuation around it.
		rest := strings.TrimLeftFunc(t.Surface, isPunctuation)
		word := strings.TrimRightFunc(rest, isPunctuation)
		if !strings.ContainsFunc(word, IsWordCharacter) {
			continue
		}
		start := from + t.Position + len(t.Surface) - len(rest)
		sense := int32(t.ID) + 1
		if t.Class != tokenizer.KNOWN {
			sense = -sense
		}
		if w := a.add(text, start, start+len(word), sense); w != nil {
			w.POS = strings.Join(slices.DeleteFunc(slices.Clone(t.POS()), func(level string) bool { return level == "*" }), "-")
			if lemma, ok := t.BaseForm(); ok && lemma != "*" && word == t.Surface {
				w.Lemma = lemma
			}
		}
	}
}

func isPunctuation(r rune) bool { return !IsWordCharacter(r) && !unicode.IsMark(r) }
