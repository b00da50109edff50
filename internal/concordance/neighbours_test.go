package concordance

import "testing"

func TestWordPositionsReachPastAClause(t *testing.T) {
	const left, right = "猫が鳴く。犬も、", "、山を。川が流れる"
	for i, want := range [][2]string{{"も", "山"}, {"犬", "を"}, {"鳴く", "川"}, {"が", "が"}} {
		before, after := wordsBefore(left, i+1), wordsAfter(right, i+1)
		if got := [2]string{before[len(before)-1-i].Surface, after[i].Surface}; got != want {
			t.Errorf("position %d: got %v, want %v", i+1, got, want)
		}
	}
}
