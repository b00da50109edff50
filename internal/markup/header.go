package markup

import (
	"bytes"
	"slices"
	"strings"
	"unicode"
)

const (
	legendTitle    = "テキスト中に現れる記号について"
	maxHeaderLines = 10
	maxHeaderLine  = 600 // bytes
)

// splitHeader parts the first chunk of a file into the lines of its title
// block and what follows the legend. Either of those may be missing.
func splitHeader(text []byte) (header [][]byte, body []byte) {
	rest := bytes.TrimLeft(text, "\n")
	sentence := false
	for {
		line, after, found := bytes.Cut(rest, []byte("\n"))
		if !found || len(line) > maxHeaderLine || len(header) > maxHeaderLines {
			return nil, text
		}
		if isRule(line) || len(bytes.TrimSpace(line)) == 0 {
			break
		}
		header, rest = append(header, line), after
		sentence = bytes.HasSuffix(line, []byte("。"))
	}
	if body, ok := skipLegend(rest); ok {
		return header, body
	}
	// With no legend to vouch for it, the block must look like title and author.
	if len(header) < 2 || sentence || len(bytes.TrimSpace(rest)) == 0 {
		return nil, text
	}
	return header, rest
}

// skipLegend skips the explanation of symbols, which stands between two rules.
// Some works begin with a rule of their own.
func skipLegend(text []byte) (body []byte, ok bool) {
	line, body, _ := bytes.Cut(bytes.TrimLeftFunc(text, unicode.IsSpace), []byte("\n"))
	if !isRule(line) {
		return nil, false
	}
	first, _, _ := bytes.Cut(bytes.TrimLeft(body, "\n"), []byte("\n"))
	if !slices.ContainsFunc([]string{"記号について", "表記について", "》：", "］：", "｜："},
		func(sign string) bool { return bytes.Contains(first, []byte(sign)) }) {
		return nil, false
	}
	for len(body) > 0 {
		if line, body, _ = bytes.Cut(body, []byte("\n")); isRule(line) {
			return body, true
		}
	}
	return nil, false
}

func isRule(line []byte) bool {
	return len(line) >= 8 && (line[0] == '-' || line[0] == '=') && len(bytes.Trim(line, "-= 　")) == 0
}

// headerFields reads a title block: the title, any subtitles and original
// titles, the author, and then those who translated or edited the work.
func headerFields(header [][]byte) []Field {
	var lines []string
	for _, line := range header {
		if text := bytes.TrimSpace(appendReading(nil, line)); len(text) > 0 {
			lines = append(lines, string(text))
		}
	}
	if len(lines) == 0 {
		return nil
	}
	meta := addField(nil, "title", lines[0])
	lines = lines[1:]
	end := len(lines)
	for end > 0 && credit(lines[end-1]).Name != "" {
		end--
	}
	credits := lines[end:]
	if end > 0 {
		meta = addField(meta, "author", withoutRomanName(lines[end-1]))
		for _, line := range lines[:end-1] {
			if strings.ContainsFunc(line, isJapanese) || !strings.ContainsFunc(line, unicode.IsLetter) {
				meta = addField(meta, "subtitle", line)
			} else {
				meta = addField(meta, "original_title", line)
			}
		}
	} else if len(credits) > 0 && credit(credits[0]).Name == "editor" {
		meta = addField(meta, "author", credit(credits[0]).Value) // a compilation
		credits = credits[1:]
	}
	for _, line := range credits {
		f := credit(line)
		meta = addField(meta, f.Name, f.Value)
	}
	return meta
}

// credit reads a line such as "上田敏訳". For any other, Name is empty.
func credit(line string) Field {
	for _, role := range [...]Field{
		{"translator", "翻訳"}, {"translator", "共訳"}, {"translator", "編訳"}, {"translator", "訳註"}, {"translator", "訳"}, {"translator", "譯"},
		{"editor", "注釈校訂"}, {"editor", "校訂・編纂"}, {"editor", "校訂"}, {"editor", "校註"}, {"editor", "校注"},
		{"editor", "編纂"}, {"editor", "編撰"}, {"editor", "編集"}, {"editor", "刪定"}, {"editor", "編"},
	} {
		if name, ok := strings.CutSuffix(line, role.Value); ok && name != "" {
			return Field{role.Name, strings.TrimSpace(name)}
		}
	}
	return Field{}
}

// withoutRomanName drops the original spelling that follows a foreign name.
func withoutRomanName(author string) string {
	for i, r := range author {
		if r == '　' && strings.ContainsFunc(author[:i], isJapanese) && !strings.ContainsFunc(author[i:], isJapanese) {
			return author[:i]
		}
	}
	return author
}

func isJapanese(r rune) bool {
	return unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana)
}
