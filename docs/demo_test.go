// These tests keep the documentation true by running what it shows.
package docs_test

import (
	"bytes"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"sigma/areas"
	"sigma/charset"
	"sigma/commands"
)

// sigma runs a command line with an empty database and returns its output.
func sigma(t *testing.T, args ...string) string {
	t.Helper()
	t.Setenv("SIGMA_HOME", t.TempDir())
	t.Setenv("SIGMA_SHARED", "")
	var output, messages bytes.Buffer
	config := areas.ConfigFromEnv()
	config.Stdin, config.Stdout = strings.NewReader(""), &output
	if status := commands.New(config, &messages).Main(t.Context(), args); status != 0 {
		t.Fatalf("%q: status %d\n%s", args, status, &messages)
	}
	return output.String()
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func TestDemo(t *testing.T) {
	t.Chdir("..")
	got := sigma(t, "run", "testdata/samples/demo.log")
	got = regexp.MustCompile(`(?m)^ CPU .*\n`).ReplaceAllString(got, "")
	if want := read(t, "testdata/samples/demo.out"); got != want {
		t.Errorf("the demo printed\n%s\nwant\n%s", got, want)
	}
}

func TestSamplesAreDetectedAndAgree(t *testing.T) {
	t.Chdir("../testdata/samples")
	names, _ := filepath.Glob("*.*.txt")
	for _, name := range names {
		parts := strings.Split(name, ".")
		if got := charset.Detect([]byte(read(t, name))).Encoding.Name(); got != parts[1] {
			t.Errorf("%s is taken for %s", name, got)
		}
		if sigma(t, "search", "{any}", name) != read(t, parts[0]+".utf-8.txt") {
			t.Errorf("%s differs from its UTF-8 version", name)
		}
	}
}
