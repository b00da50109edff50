package commands

import (
	"strings"
	"testing"
)

func TestNicknameSaysWhenItIsACopy(t *testing.T) {
	s := newSandbox(t)
	s.expect("", "猫\n", "copy", "-", "S.CAT")
	s.expect("", "", "nickname", "S.CAT", "S.NEKO")
	expectCopy := func(file, nickname string) {
		t.Helper()
		if _, messages, status := s.run("", "nickname", file, nickname); status != 0 || !strings.Contains(messages, nickname+" is a copy") {
			t.Errorf("%s as %s: status %d, %q", file, nickname, status, messages)
		}
		s.expect("猫\n", "", "list", nickname)
	}
	expectCopy("S.CAT", "MINE")
	s.expect("", "", "nickname", "MINE", "MINE2")
	expectCopy("MINE", "S.OURS")
	s.config.User = "BEN"
	expectCopy("S.'ANNA.CAT'", "S.HERS")
}
