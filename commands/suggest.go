package commands

import "strings"

// didYouMean returns the end of a message that offers the names that typed
// begins or is nearest to. If none is near, it returns otherwise.
func didYouMean(typed string, names []string, otherwise string) string {
	var nearest []string
	least := min(len(typed)/3, 2)
	for _, name := range names {
		d := 0
		if typed == "" || !strings.HasPrefix(name, typed) {
			if len(typed) > len(name)+least {
				continue
			}
			d = editDistance(typed, name)
		}
		if d < least {
			least, nearest = d, nil
		}
		if d == least {
			nearest = append(nearest, name)
		}
	}
	if len(nearest) == 0 {
		return otherwise
	}
	return "; did you mean " + strings.Join(nearest, " or ") + "?"
}

// editDistance counts the insertions, deletions, changes and swaps of
// neighbours that turn a into b.
func editDistance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			if i == 0 || j == 0 {
				d[i][j] = i + j
				continue
			}
			change := 1
			if a[i-1] == b[j-1] {
				change = 0
			}
			d[i][j] = min(d[i-1][j]+1, d[i][j-1]+1, d[i-1][j-1]+change)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				d[i][j] = min(d[i][j], d[i-2][j-2]+1)
			}
		}
	}
	return d[len(a)][len(b)]
}
