package charset

// Costs are in bits, and are rough estimates: what decides is their order. No
// table of single characters is needed, because JIS X 0208 is itself arranged
// by frequency: kana, then the common kanji, then the rare ones.
const (
	costASCII      = 5
	costControl    = 16
	costInvalid    = 26
	costStrayUTF8  = 20 // less, since UTF-8 files are often patched together
	costApostrophe = 3  // in an English contraction
	costJIS0212    = 19
	bonusShift     = 30 // hardly anything but JIS has its shift codes
)

// A class is a kind of character, as far as its neighbours care.
type class uint8

const (
	classOther  class = iota
	classLetter       // of ASCII
	classWide         // a two-byte character
	classKana         // half-width
	classHigh         // of Windows-1252, beyond ASCII
	classCount
)

// changeCost is the extra cost of one class after another. It is what tells an
// umlaut from a kanji in the middle of a German word.
var changeCost = [classCount][classCount]uint8{
	classOther:  {classKana: 6, classHigh: 1},
	classLetter: {classWide: 5, classKana: 10},
	classWide:   {classLetter: 5, classKana: 7},
	classKana:   {classLetter: 5, classWide: 3},
	classHigh:   {classHigh: 4},
}

func isLetter(b byte) bool { return b|0x20-'a' < 26 }

// isOddControl reports whether b is a control byte that text seldom has.
func isOddControl(b byte) bool {
	const usual = 1<<'\t' | 1<<'\n' | 1<<'\f' | 1<<'\r' | 1<<esc
	return b < ' ' && uint32(usual)>>b&1 == 0
}

func asciiCost(b byte) int {
	if isOddControl(b) {
		return costControl
	}
	return costASCII
}

// jisCost returns the cost of a place in JIS X 0208, as Windows extends it. Rows
// and cells count from 1.
func jisCost(row, cell int) int {
	switch {
	case row == 4 && cell <= 83: // hiragana
		return 6
	case 16 <= row && row <= 47: // common kanji
		return 11
	case row == 5 && cell <= 86, row == 1 && cell <= 60: // katakana, punctuation
		return 7
	case 48 <= row && row <= 84: // rare kanji
		return 16
	case row == 1, row == 3, row == 8 && cell <= 32: // signs, full-width ASCII, rules
		return 10
	case row == 2, row == 6 && cell <= 56, row == 7 && cell <= 81, row == 13: // signs, Greek, Cyrillic
		return 12
	case 89 <= row && row <= 92, 115 <= row && row <= 119: // IBM's kanji
		return 18
	case 95 <= row && row <= 114: // the user's own characters
		return 22
	case row <= 94: // JIS X 0213 fills the rest
		return 21
	}
	return costInvalid
}

// kanaCost returns the cost of the half-width kana b, after the one before (or
// 0). Spelling rules tell real kana from the bytes of EUC-JP.
func kanaCost(before, b byte) int {
	const toByte = '｡' - 0xA1
	prev, r := rune(before)+toByte, rune(b)+toByte
	var fits bool
	switch r {
	case 'ﾞ':
		fits = 'ｶ' <= prev && prev <= 'ﾄ' || 'ﾊ' <= prev && prev <= 'ﾎ' || prev == 'ｳ'
	case 'ﾟ':
		fits = 'ﾊ' <= prev && prev <= 'ﾎ'
	case 'ｬ', 'ｭ', 'ｮ':
		fits = prev == 'ｷ' || prev == 'ｼ' || prev == 'ﾁ' || prev == 'ﾆ' || prev == 'ﾋ' || prev == 'ﾐ' || prev == 'ﾘ' || prev == 'ﾞ' || prev == 'ﾟ'
	case 'ｧ', 'ｨ', 'ｩ', 'ｪ', 'ｫ':
		fits = prev == 'ﾌ' || prev == 'ﾃ' || prev == 'ｳ' || prev == 'ｼ' || prev == 'ﾁ' || prev == 'ﾞ'
	case 'ｰ', 'ｯ', 'ﾝ':
		fits = prev >= 'ｦ' && prev != r
	case '｡', '｢', '｣', '､', '･', 'ｦ', 'ﾇ':
		return 9
	default:
		return 6
	}
	if fits {
		return 3
	}
	return 14
}

// windows1252Cost returns the cost of a byte from 0x80 up.
func windows1252Cost(b byte) int {
	switch b {
	case 'ä', 'ö', 'ü', 'ß', 'é', 'è', 'à', 'á', 'í', 'ó', 'ñ', 'ç', 'ã', 'å', 'ø':
		return 6
	case 'â', 'ê', 'î', 'ô', 'û', 'ë', 'ï', 'ú', 'ù', 'ì', 'ò', 'õ', 'æ', 0x92: // ’
		return 8
	case 'Ä', 'Ö', 'Ü', 'É', 'À', 'Å', 'Ø', '«', '»', '¿', '¡', '°', '§', '£', '©', 0xA0,
		0x80, 0x84, 0x85, 0x91, 0x93, 0x94, 0x96, 0x97, 0x9C: // € „ … ‘ “ ” – — œ
		return 9
	case 0x81, 0x8D, 0x8F, 0x90, 0x9D:
		return costInvalid
	case 0x82, 0x83, 0x88, 0x89, 0x98, '¤', '¦', '¨', '¬', '¯', '¸': // ‚ ƒ ˆ ‰ ˜
		return 16
	}
	return 12
}

// utf8Cost returns the cost of the character r after the one before. It is too
// low, since bytes are seldom valid UTF-8 by chance. Once a stray byte has shown
// that they may be, doubt is due as well.
func utf8Cost(before, r rune, size int) (cost, doubt int) {
	cost = 3 * size
	switch {
	case 0xA0 <= r && r <= 0xFF, 0x2010 <= r && r <= 0x203B, 0x3000 <= r && r <= 0x30FF, 0xFF01 <= r && r <= 0xFF9F:
		return cost, 0
	case 0x1DD <= r && r <= 0x217: // letters rarer than the kanji that EUC-JP has here
		return 14, 4
	case 0x4E00 <= r && r <= 0x9FFF, 0x100 <= r && r <= 0x17F, r>>7 == before>>7:
		return cost, 4
	}
	return cost, 14
}

// utf16Cost returns the cost of the character r after the one before.
func utf16Cost(before, r rune) int {
	switch {
	case r < 0:
		return 2 * costInvalid
	case r < 0x80 && isOddControl(byte(r)):
		return 2*costControl + 1
	case r < 0x80:
		return costASCII + 1
	case 0x3000 <= r && r <= 0x30FF: // punctuation and kana
		return 7
	case 0x4E00 <= r && r <= 0x9FFF: // kanji
		return 15
	case 0xA0 <= r && r <= 0x17F, 0x2010 <= r && r <= 0x203B, 0xFF01 <= r && r <= 0xFF9F:
		return 11
	case 0x370 <= r && r <= 0xE7F && r>>7 == before>>7: // within a word of another alphabet
		return 8
	case 0xAC00 <= r && r <= 0xD7A3, 0x2100 <= r && r <= 0x26FF: // hangul, signs
		return 20
	}
	return 28
}
