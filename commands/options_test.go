package commands

import (
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"sigma/areas"
)

// described returns what the program prints for its own options, and its status.
func described(t *testing.T, args ...string) (string, int) {
	var out strings.Builder
	status := New(areas.Config{Stdout: &out}, &out).Main(t.Context(), args)
	return out.String(), status
}

func TestOptions(t *testing.T) {
	defer func(was string) { version = was }(version)
	version = "v1.2.3"
	for _, tc := range []struct {
		args, want string
		status     int
	}{
		{"--version", "sigma v1.2.3 (go", 0},
		{"--man", `\fB\-k, \-\-keyword`, 0},
		{"--completion=zsh", "#compdef sigma", 0},
		{"--completion", "needs a shell", 2},
		{"--completion csh", "needs a shell", 2},
		{"--version 2", "too many", 2},
		{"--verison", "--version", 2},
	} {
		if got, status := described(t, strings.Fields(tc.args)...); status != tc.status || !strings.Contains(got, tc.want) {
			t.Errorf("%s: status %d, %.200q", tc.args, status, got)
		}
	}
}

func TestRoffKeepsTextLiteral(t *testing.T) {
	if got, want := roff(".L\n'a' -d \\n\n.B"), `\&.L`+"\n"+`\(aqa\(aq \-d \en`+"\n"+`\&.B`; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// runScript gives a shell its completion script and then more, and returns the output.
func runScript(t *testing.T, shell, more string, args ...string) string {
	if _, err := exec.LookPath(shell); err != nil || runtime.GOOS == "windows" {
		t.Skipf("%s is not installed", shell)
	}
	script, _ := described(t, "--completion", shell)
	cmd := exec.CommandContext(t.Context(), shell, args...)
	cmd.Stdin = strings.NewReader(script + more)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", shell, err, out)
	}
	return strings.TrimSpace(string(out))
}

func TestCompletionScriptsParse(t *testing.T) {
	for _, shell := range []string{"bash", "zsh", "fish"} {
		t.Run(shell, func(t *testing.T) { runScript(t, shell, "", "-n") })
	}
}

func TestBashCompletes(t *testing.T) {
	for line, want := range map[string]string{
		"sea":                  "search",
		"SEA":                  "SEARCH",
		"--vers":               "--version",
		"--completion z":       "zsh",
		"--echo ru":            "run",
		"help patt":            "patterns",
		"SEA --tal":            "--tally",
		"search --format js":   "jsonl",
		"search --format = ts": "tsv",
		"search word a-file":   "",
	} {
		tab := "COMP_WORDS=(sigma " + line + "); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _sigma; echo ${COMPREPLY[*]}\n"
		if got := runScript(t, "bash", tab); got != want {
			t.Errorf("%s completes to %q, want %q", line, got, want)
		}
	}
}
