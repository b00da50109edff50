package commands

import (
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"sigma/areas"
)

func TestTab(t *testing.T) {
	config := areas.Config{Home: t.TempDir(), User: "ANNA", Stdout: io.Discard}
	t.Chdir(t.TempDir())
	os.Mkdir("texts", 0o777)
	for _, path := range []string{"neko.txt", "two words.txt", filepath.Join("texts", "猫.txt")} {
		if err := os.WriteFile(path, []byte("猫\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for _, name := range []string{"SOSEKI.NEKO", "SOSEKI.KOKORO", "S.MANN", "", ""} {
		if New(config, os.Stderr).Main(t.Context(), []string{"copy", "neko.txt", name}) != 0 {
			t.Fatal("cannot store", name)
		}
	}
	s := New(config, io.Discard)
	for _, c := range []struct{ prompt, typed, want string }{
		{"DO:", "sea", "SEARCH "},
		{"DO:", "ｓｅａ", "SEARCH "},
		{"DO:", "nothing", "nothing"},
		{"DO:", "HELP patt", "HELP PATTERNS "},
		{"DO:", "SEA --col", "SEA --color "},
		{"DO:", "SEA --color n", "SEA --color never "},
		{"DO:", "SEA --format=j", "SEA --format=jsonl "},
		{"DO:", "SEA -k ne", "SEA -k ne"},
		{"DO:", "SEA 猫　so", "SEA 猫　SOSEKI."},
		{"DO:", "LIST SOSEKI.", "LIST SOSEKI.|SOSEKI.KOKORO SOSEKI.NEKO"},
		{"DO:", "LIST m.soseki.n", "LIST M.SOSEKI.NEKO "},
		{"DO:", "LIST S.M", "LIST S.MANN "},
		{"DO:", "LIST S.'A", "LIST S.'ANNA.MANN' "},
		{"DO:", "LIST W.", "LIST W.|W.1 W.2"},
		{"DO:", "LIST te", "LIST texts/"},
		{"DO:", "LIST texts/", "LIST texts/猫.txt "},
		{"DO:", "LIST tw", `LIST "two words.txt" `},
		{"DO:", `LIST "two w`, `LIST "two words.txt" `},
		{"DO:", "LIST X.'two w", "LIST X.'two words.txt' "},
		{"SIGMA>", ".SOSEKI.K", ".SOSEKI.KOKORO "},
		{"FILE:=", "tw", "two words.txt"},
	} {
		reply := s.completerAt(c.prompt)(c.typed)
		if got := strings.TrimSuffix(reply.Line+"|"+strings.Join(reply.Choices, " "), "|"); got != c.want {
			t.Errorf("%s%s: got %q, want %q", c.prompt, c.typed, got, c.want)
		}
	}
	if s.completerAt("A01:=") != nil {
		t.Error("a tab cannot be typed into a keyword")
	}
}
