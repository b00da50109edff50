package charset

import "unicode/utf8"

// foreignRival returns GBK or EUC-KR if text looks like one of them, or nil.
// Their usual codes are valid EUC-JP too, but spell no kana, and fill other rows:
// hangul ends at lead byte C8, the common kanji at CF, the common hanzi at D7.
func foreignRival(text []byte) *Encoding {
	var hangul, kanji, hanzi, unfit int
	for i := 0; i < len(text) && unfit < 16+i/16; i++ {
		b := text[i]
		if b < utf8.RuneSelf {
			continue
		}
		if b < 0xA1 || i+1 == len(text) || text[i+1] < 0xA1 {
			unfit++
			continue
		}
		i++
		switch {
		case b <= 0xA3: // punctuation in all three
		case b < 0xB0 || b > 0xD7:
			unfit++
		case b <= 0xC8:
			hangul++
		case b <= 0xCF:
			kanji++
		default:
			hanzi++
		}
	}
	var name string
	switch all := hangul + kanji + hanzi; {
	case unfit*12 > all:
		return nil
	case hangul >= 12 && (kanji+hanzi)*30 <= all:
		name = "euc-kr"
	case hanzi >= 2 && all >= 6 && hanzi*8 >= all:
		name = "gbk"
	default:
		return nil
	}
	rival, _ := Lookup(name) // both names are known
	return rival
}
