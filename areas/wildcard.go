package areas

import (
	"os"
	"path/filepath"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const wildcards = "*?"

func hasWildcards(s string) bool { return strings.ContainsAny(s, wildcards) }

// matchWildcards reports whether name fits pattern, in which * is any
// characters and ? is one. Only the last * is ever tried again, so no pattern
// takes more than quadratic time.
func matchWildcards(pattern, name []byte) bool {
	p, n := 0, 0
	afterStar, resume := -1, 0
	for n < len(name) {
		switch {
		case p < len(pattern) && pattern[p] == '*':
			p++
			afterStar, resume = p, n
		case p < len(pattern) && pattern[p] == '?':
			_, width := utf8.DecodeRune(name[n:])
			p, n = p+1, n+width
		case p < len(pattern) && pattern[p] == name[n]:
			p, n = p+1, n+1
		case afterStar >= 0:
			_, width := utf8.DecodeRune(name[resume:])
			resume += width
			p, n = afterStar, resume
		default:
			return false
		}
	}
	for p < len(pattern) && pattern[p] == '*' {
		p++
	}
	return p == len(pattern)
}

// glob lists the paths that fit pattern, in name order. Unlike filepath.Glob
// it takes brackets literally and, as shells do, passes over hidden files.
func glob(pattern string) []string {
	if !hasWildcards(pattern) {
		if _, err := os.Lstat(pattern); err != nil {
			return nil
		}
		return []string{pattern}
	}
	const separator = string(os.PathSeparator)
	folder, last := filepath.Split(pattern)
	folders := []string{folder}
	if hasWildcards(folder) && folder != filepath.VolumeName(folder)+separator {
		folders = glob(folder[:len(folder)-1])
		for i := range folders {
			folders[i] += separator
		}
	}
	var paths []string
	for _, folder := range folders {
		if !hasWildcards(last) {
			if _, err := os.Lstat(folder + last); err == nil {
				paths = append(paths, folder+last)
			}
			continue
		}
		entries, _ := os.ReadDir(folder + ".") // what cannot be listed has no matches
		wanted := norm.NFC.Bytes([]byte(last))
		for _, e := range entries {
			hidden := e.Name()[0] == '.' && last[0] != '.'
			if !hidden && matchWildcards(wanted, norm.NFC.Bytes([]byte(e.Name()))) {
				paths = append(paths, folder+e.Name())
			}
		}
	}
	return paths
}
