package areas

import (
	"strings"
	"testing"
)

var nameCases = map[string]Name{
	"X.'any thing'":    {Kind: External, Path: "any thing"},
	"x.'T'":            {Kind: External, Path: "T"},
	"a/b":              {Kind: External, Path: "a/b"},
	"..":               {Kind: External, Path: ".."},
	"S.NOTES.TXT":      {Kind: External, Path: "S.NOTES.TXT"},
	"t":                {Kind: Terminal},
	"-":                {Kind: Standard},
	"W":                {Kind: Work, Depth: 1},
	"l.02":             {Kind: Log, Depth: 2},
	"I.*":              {Kind: Index, Depth: All},
	"B.10":             {Kind: Backup, Depth: 10},
	"S.猫":              {Kind: Shared, Path: "猫"},
	"s.'A70.MANN.JS1'": {Kind: Shared, Owner: "A70", Path: "MANN.JS1"},
	"M.W":              {Kind: Memo, Path: "W"},
	"M.'a.txt'":        {Kind: Memo, Path: "a.txt"},
	"W.NOTES":          {Kind: Memo, Path: "W.NOTES", bare: true},
	"X.Y":              {Kind: Memo, Path: "X.Y", bare: true},
	"か\u3099く.*":       {Kind: Memo, Path: "がく.*", bare: true},
}

func TestParseName(t *testing.T) {
	for s, want := range nameCases {
		if got, err := ParseName(s); err != nil || got != want {
			t.Errorf("%s: got %#v, %v", s, got, err)
		}
	}
	for _, s := range []string{"", "W.0", "W.99999999999999999999", "S.", "M.''", "X.''", "X.'a", "S.'ONE'", "a\nb", "\xff", strings.Repeat("a", 2000)} {
		if got, err := ParseName(s); err == nil {
			t.Errorf("%q was taken as %#v", s, got)
		}
	}
}

func FuzzParseName(f *testing.F) {
	for s := range nameCases {
		f.Add(s)
	}
	f.Fuzz(func(t *testing.T, s string) {
		n, err := ParseName(s)
		if err != nil {
			return
		}
		again, err := ParseName(n.String())
		again.bare = n.bare
		if err != nil || again != n {
			t.Fatalf("%q is %#v, but its spelling %q is %#v, %v", s, n, n, again, err)
		}
	})
}

func TestStoredWildcards(t *testing.T) {
	x := newFixture(t)
	for _, name := range []string{"a.b", "A.がく", "A.A", "AB", "Maße", "Masse", "M.W"} {
		x.write(name, name)
	}
	x.lists("A.*", "A.A", "a.b", "A.がく")
	x.lists("a.?く", "A.がく")
	x.lists("a.か\u3099く", "A.がく")
	x.lists("*b", "a.b", "AB")
	x.lists("M*E", "Masse", "Maße")
	x.lists("M.?", "M.'W'")
	x.lists("Z*")
}
