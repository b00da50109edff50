package words

import (
	"fmt"
	"slices"
	"strings"
)

// A POS is a part of speech of the IPA dictionary, with all that lie below it:
// 名詞 covers 名詞-固有名詞-人名-姓. The empty one is that of other scripts.
type POS string

var englishPOS = [...]struct {
	name string
	pos  POS
}{
	{"noun", "名詞"}, {"proper-noun", "名詞-固有名詞"}, {"pronoun", "名詞-代名詞"}, {"number", "名詞-数"},
	{"verb", "動詞"}, {"adjective", "形容詞"}, {"adjectival-noun", "名詞-形容動詞語幹"}, {"adverb", "副詞"},
	{"adnominal", "連体詞"}, {"conjunction", "接続詞"}, {"particle", "助詞"}, {"auxiliary", "助動詞"},
	{"interjection", "感動詞"}, {"prefix", "接頭詞"}, {"filler", "フィラー"}, {"symbol", "記号"}, {"foreign", ""},
}

// dictionaryPOS is written out so that a name can be checked without the dictionary.
const dictionaryPOS = `
その他-間投 フィラー 副詞-一般 副詞-助詞類接続 助動詞
助詞-並立助詞 助詞-係助詞 助詞-副助詞 助詞-副助詞／並立助詞／終助詞 助詞-副詞化
助詞-接続助詞 助詞-格助詞-一般 助詞-格助詞-引用 助詞-格助詞-連語 助詞-特殊
助詞-終助詞 助詞-連体化 動詞-接尾 動詞-自立 動詞-非自立
名詞-サ変接続 名詞-ナイ形容詞語幹 名詞-一般 名詞-代名詞-一般 名詞-代名詞-縮約
名詞-副詞可能 名詞-動詞非自立的 名詞-固有名詞-一般 名詞-固有名詞-人名-一般 名詞-固有名詞-人名-名
名詞-固有名詞-人名-姓 名詞-固有名詞-地域-一般 名詞-固有名詞-地域-国 名詞-固有名詞-組織 名詞-引用文字列
名詞-形容動詞語幹 名詞-接尾-サ変接続 名詞-接尾-一般 名詞-接尾-人名 名詞-接尾-副詞可能
名詞-接尾-助動詞語幹 名詞-接尾-助数詞 名詞-接尾-地域 名詞-接尾-形容動詞語幹 名詞-接尾-特殊
名詞-接続詞的 名詞-数 名詞-特殊-助動詞語幹 名詞-非自立-一般 名詞-非自立-副詞可能
名詞-非自立-助動詞語幹 名詞-非自立-形容動詞語幹 形容詞-接尾 形容詞-自立 形容詞-非自立
感動詞 接続詞 接頭詞-動詞接続 接頭詞-名詞接続 接頭詞-形容詞接続
接頭詞-数接続 記号-アルファベット 記号-一般 記号-句点 記号-括弧閉
記号-括弧開 記号-空白 記号-読点 連体詞`

// Covers reports whether a Type's part of speech is p or lies below it.
func (p POS) Covers(pos string) bool {
	rest, ok := strings.CutPrefix(pos, string(p))
	return ok && (rest == "" || rest[0] == '-')
}

// ParsePOS reads parts of speech, in English or Japanese, with commas or blanks between.
func ParsePOS(list string) (parts []POS, err error) {
	for name := range strings.FieldsFuncSeq(list, func(r rune) bool { return strings.ContainsRune(",、， 　", r) }) {
		pos, err := parseOnePOS(normal(name))
		if err != nil {
			return nil, err
		}
		parts = append(parts, pos)
	}
	return parts, nil
}

func parseOnePOS(name string) (POS, error) {
	var known []string
	for _, e := range &englishPOS {
		if strings.EqualFold(name, e.name) {
			return e.pos, nil
		}
		known = append(known, e.name)
	}
	all := strings.Fields(dictionaryPOS)
	if slices.ContainsFunc(all, POS(name).Covers) {
		return POS(name), nil
	}
	top, _, _ := strings.Cut(name, "-")
	if below := slices.DeleteFunc(all, func(pos string) bool { return !POS(top).Covers(pos) }); len(below) > 0 {
		return "", fmt.Errorf("there is no part of speech %s; there are %s", name, strings.Join(below, ", "))
	}
	return "", fmt.Errorf("there is no part of speech %s; there are %s, and the dictionary's own, such as 名詞 or 動詞-自立",
		name, strings.Join(known, ", "))
}
