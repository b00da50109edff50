package regex

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"sigma/charset"
	"sigma/internal/naive"
	"sigma/internal/pattern"
)

func mustCompile(t testing.TB, expr string, opt Options) *Regex {
	t.Helper()
	r, err := Compile("regex", expr, 0, len(expr), opt)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func matches(m *Matcher, enc *charset.Encoding, text []byte) (all [][]int) {
	m.Each(enc, text, 0, func(start, end int) bool {
		all = append(all, []int{start, end})
		return true
	})
	return all
}

func randomExpr(r *naive.Random, depth int) string {
	if depth == 0 {
		atoms := []string{".", `\n`, "^", "$", `\b`, `\B`, "(?m:^)", "(?m:$)", `\w`, "[^a]", `\p{Han}`, "(?i:a)", ""}
		if r.IntN(3) == 0 {
			return atoms[r.IntN(len(atoms))]
		}
		return regexp.QuoteMeta(strings.ReplaceAll(r.Letter(), "\r", "a"))
	}
	a, b := randomExpr(r, r.IntN(depth)), randomExpr(r, depth-1)
	forms := []string{"%s%s", "%s%s", "(%s|%s)", "(%s)*%s", "%s(%s)+", "(%s)+?%s", "%s(%s)?", "(%s){2,3}%s"}
	return fmt.Sprintf(forms[r.IntN(len(forms))], a, b)
}

// decoded returns text in UTF-8 with LF for line ends, or false if it is invalid.
func decoded(enc *charset.Encoding, text []byte) (string, bool) {
	out, _, bad := enc.AppendUTF8(nil, text, 0)
	return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(out)), bad < 0
}

// agree compares every method with package regexp.
func agree(t *testing.T, m *Matcher, expr string, enc *charset.Encoding, text []byte) {
	t.Helper()
	plain, valid := decoded(enc, text)
	if !valid {
		return
	}
	offset := func(at int) int {
		before, _ := decoded(enc, text[:at])
		return len(before)
	}
	oracle, got := regexp.MustCompile(expr), matches(m, enc, text)
	for _, at := range got {
		at[0], at[1] = offset(at[0]), offset(at[1])
	}
	want := oracle.FindAllStringIndex(plain, -1)
	if !slices.EqualFunc(got, want, slices.Equal) || m.Match(enc, text, 0) != (want != nil) {
		t.Fatalf("%q in %s %q: got %v, want %v", expr, enc.Name(), plain, got, want)
	}
	for _, list := range m.re.Required() {
		for _, at := range want {
			if !slices.ContainsFunc(list, func(p pattern.Pattern) bool { return holds(plain[at[0]:at[1]], p) }) {
				t.Fatalf("%q in %q: a match lacks %v", expr, plain, list)
			}
		}
	}
	oracle.Longest()
	want = oracle.FindAllStringIndex(plain, -1)
	if whole := want != nil && want[0][0] == 0 && want[0][1] == len(plain); m.MatchWhole(enc, text, 0) != whole {
		t.Fatalf("%q in %s %q: whole should be %v", expr, enc.Name(), plain, whole)
	}
	i := slices.IndexFunc(want, func(at []int) bool { return at[0] < at[1] })
	start, end, found, _ := m.Find(enc, text, 0, true)
	if found != (i >= 0) || found && !slices.Equal(want[i], []int{offset(start), offset(end)}) {
		t.Fatalf("%q in %s %q: found %d-%d %v, want one of %v", expr, enc.Name(), plain, start, end, found, want)
	}
}

func holds(text string, p pattern.Pattern) bool {
	expr := ""
	for _, part := range p {
		if expr += regexp.QuoteMeta(part.Text); part.Class != nil {
			expr += "["
			for _, span := range part.Class.Set {
				expr += fmt.Sprintf(`\x{%x}-\x{%x}`, span[0], span[1])
			}
			expr += "]"
		}
	}
	return regexp.MustCompile(expr).MatchString(text)
}

func TestAgreesWithRegexp(t *testing.T) {
	for seed := range 600 {
		r := naive.NewRandom(seed)
		expr := randomExpr(r, r.IntN(5))
		m := mustCompile(t, expr, Options{Exact: true}).NewMatcher()
		for g := range goals {
			if seed%4 == 0 {
				m.prepare(charset.UTF8, g).limit = 200
			}
		}
		for _, enc := range slices.Repeat(naive.Encodings(), 2) {
			// The oracle's offsets cannot part the two characters of one code.
			if !strings.HasSuffix(enc.Name(), "2004") {
				agree(t, m, expr, enc, r.Text(enc, r.IntN(20), false))
			}
		}
	}
}

func FuzzAgreesWithRegexp(f *testing.F) {
	f.Add(`(a|ab)*\b猫+?$`, "ab猫猫\n")
	f.Fuzz(func(t *testing.T, expr, text string) {
		r, err := Compile("regex", expr, 0, len(expr), Options{Exact: true})
		if err == nil && len(text) < 200 && !strings.Contains(expr+text, "\r") && !strings.Contains(expr, `\r`) {
			agree(t, r.NewMatcher(), expr, charset.UTF8, []byte(text))
		}
	})
}
