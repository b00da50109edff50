package areas

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// Kind tells where a name points.
type Kind uint8

// The kinds of name. The last four are the stacked zones.
const (
	External Kind = iota + 1 // a file or folder of the operating system
	Terminal                 // T
	Standard                 // -, standard input or output
	Memo                     // a named file in the MEMO area
	Shared                   // a named file in the SIGMA area
	Work                     // W
	Log                      // L
	Index                    // I, the hit lists
	Backup                   // B
)

const zoneLetters = "WLIB"

// IsZone reports whether k is one of the four stacks.
func (k Kind) IsZone() bool { return Work <= k && k <= Backup }

func (k Kind) letter() string { return zoneLetters[k-Work : k-Work+1] }

// All is the Depth of a name such as W.*, which means a whole zone.
const All = -1

// maxName is the greatest length of a stored name, in bytes.
const maxName = 1024

// A Name is a parsed file name.
//
// As a destination, Name{Kind: Work} pushes a new file on the work zone, and
// likewise for the other zones. With a Depth it replaces the file that is
// there; W on an empty zone pushes.
type Name struct {
	Kind  Kind
	Path  string // External: the path. Memo, Shared: the name, in NFC.
	Owner string // Shared: the owner, or "" for oneself
	Depth int    // zones: 1 for the top, 0 for a new file, or All

	bare bool // written without M., so a reader may look on disk
}

// ParseName parses a file name, which may hold wildcards.
func ParseName(s string) (Name, error) {
	if s == "" {
		return Name{}, errors.New("the file name is empty")
	}
	prefix, rest := cutPrefix(s)
	inner, quoted := unquote(rest)
	switch {
	case prefix == 'X' && quoted:
		if inner == "" {
			return Name{}, fmt.Errorf("%s: the path is missing", s)
		}
		return Name{Kind: External, Path: inner}, nil
	case looksExternal(s):
		return Name{Kind: External, Path: s}, nil
	case s == "T" || s == "t":
		return Name{Kind: Terminal}, nil
	case s == "-":
		return Name{Kind: Standard}, nil
	case strings.HasPrefix(rest, "'") && !quoted && strings.IndexByte("XSM", prefix) >= 0:
		return Name{}, fmt.Errorf("%s: the closing quote is missing", s)
	case prefix == 'S' && quoted:
		owner, path, _ := strings.Cut(inner, ".")
		if owner == "" || path == "" {
			return Name{}, fmt.Errorf("%s: expected S.'OWNER.NAME'", s)
		}
		return storedName(s, Name{Kind: Shared, Owner: owner, Path: path})
	case prefix == 'S':
		return storedName(s, Name{Kind: Shared, Path: rest})
	case prefix == 'M':
		return storedName(s, Name{Kind: Memo, Path: inner})
	}
	if len(s) == 1 {
		prefix, rest = upperASCII(s[0]), "1"
	}
	zone := strings.IndexByte(zoneLetters, prefix)
	switch {
	case zone >= 0 && rest == "*":
		return Name{Kind: Work + Kind(zone), Depth: All}, nil
	case zone >= 0 && rest != "" && strings.Trim(rest, "0123456789") == "":
		depth, err := strconv.Atoi(rest)
		if err != nil || depth == 0 {
			return Name{}, fmt.Errorf("%s: no such place in a zone; the top is 1", s)
		}
		return Name{Kind: Work + Kind(zone), Depth: depth}, nil
	}
	return storedName(s, Name{Kind: Memo, Path: s, bare: true})
}

// FoldedPath returns the stored name or pattern in the form in which names are compared.
func (n Name) FoldedPath() string { return foldName(n.Path) }

// String spells n so that ParseName finds the same file again. A zone with no
// Depth is spelled as its top.
func (n Name) String() string {
	switch {
	case n.Kind == External && looksExternal(n.Path) && !strings.HasSuffix(n.Path, "'"):
		return n.Path
	case n.Kind == External:
		return "X.'" + n.Path + "'"
	case n.Kind == shelved:
		return "shelf file " + n.Path
	case n.Kind == Terminal:
		return "T"
	case n.Kind == Standard:
		return "-"
	case n.Kind == Shared && n.Owner != "":
		return "S.'" + n.Owner + "." + n.Path + "'"
	case n.Kind == Shared:
		return "S." + n.Path
	case n.Kind.IsZone() && n.Depth == All:
		return n.Kind.letter() + ".*"
	case n.Kind.IsZone() && n.Depth > 1:
		return n.Kind.letter() + "." + strconv.Itoa(n.Depth)
	case n.Kind.IsZone():
		return n.Kind.letter()
	}
	if plain, err := ParseName(n.Path); err == nil && plain.bare {
		return n.Path
	}
	return "M.'" + n.Path + "'"
}

// storedName checks and normalises n, which the user wrote as typed.
func storedName(typed string, n Name) (Name, error) {
	both := n.Owner + n.Path
	if !utf8.ValidString(n.Owner) || !utf8.ValidString(n.Path) || strings.ContainsFunc(both, isForbidden) {
		return Name{}, fmt.Errorf("%q: a stored name must be Unicode, without control characters or path separators", typed)
	}
	n.Owner, n.Path = norm.NFC.String(n.Owner), norm.NFC.String(n.Path)
	switch {
	case n.Path == "":
		return Name{}, fmt.Errorf("%s: the name is missing", typed)
	case len(n.Path) > maxName:
		return Name{}, fmt.Errorf("%.40s...: a stored name has at most %d bytes", typed, maxName)
	}
	return n, nil
}

func isForbidden(r rune) bool { return unicode.IsControl(r) || r == '/' || r == os.PathSeparator }

// cutPrefix splits "s.NAME" into 'S' and "NAME". The letter is 0 if there is none.
func cutPrefix(s string) (letter byte, rest string) {
	if len(s) < 2 || s[1] != '.' {
		return 0, s
	}
	return upperASCII(s[0]), s[2:]
}

func unquote(s string) (inner string, quoted bool) {
	if len(s) < 2 || s[0] != '\'' || s[len(s)-1] != '\'' {
		return s, false
	}
	return s[1 : len(s)-1], true
}

func upperASCII(c byte) byte {
	if 'a' <= c && c <= 'z' {
		return c - 'a' + 'A'
	}
	return c
}

func looksExternal(s string) bool {
	if s == "." || s == ".." || strings.ContainsAny(s, "/"+string(os.PathSeparator)) {
		return true
	}
	switch strings.ToLower(filepath.Ext(s)) {
	case ".txt", ".csv", ".tsv", ".xml", ".html", ".json", ".jsonl", ".md", ".log", ".dat", ".svg", ".zip", ".gz":
		return true
	}
	return false
}

// foldName gives the form in which stored names are compared and ordered.
// It maps letter to letter, so Maße and Masse stay two names.
func foldName(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return strings.ToUpper(s)
	}
	fold := func(r rune) rune { return unicode.ToUpper(unicode.ToLower(r)) }
	return norm.NFC.String(strings.Map(fold, norm.NFD.String(s)))
}
