package commands

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"os/exec"
	"strings"
	"testing"

	"sigma/areas"
)

// TestServeAgreesWithKwic runs the command that each answer names, as a shell reads it.
func TestServeAgreesWithKwic(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("there is no sh")
	}
	home := t.TempDir()
	sigma := func(stdin string, args ...string) string {
		var out strings.Builder
		if New(areas.Config{Home: home, Stdin: strings.NewReader(stdin), Stdout: &out}, t.Output()).Main(t.Context(), args) != 0 {
			t.Fatalf("%q failed", args)
		}
		return out.String()
	}
	sigma(strings.Repeat("猫が走る。ネコは寝る。犬と猫を見た。\n", 500)+"麒麟\n", "copy", "-", "A.ONE")
	sigma(`it's -x $HOME a\\b\ =1+1 ねこ`+"\n", "copy", "-", "A.TWO")
	sigma("", "index", "A.*")

	ctx, stop := context.WithCancel(t.Context())
	printed, stdout := io.Pipe()
	status := make(chan int)
	go func() {
		code := New(areas.Config{Home: home, Stdout: stdout}, io.Discard).Main(ctx, []string{"serve", "A.*", "--listen", "0"})
		stdout.Close()
		status <- code
	}()
	defer func() {
		if stop(); <-status != 0 {
			t.Error("the server did not end cleanly")
		}
	}()
	address, _ := bufio.NewReader(printed).ReadString('\n')
	if !strings.HasPrefix(address, "http://127.0.0.1:") {
		t.Fatalf("the address is %q", address)
	}
	get := func(route string, query url.Values) []byte {
		response, err := http.Get(strings.TrimSpace(address) + "api/v1/" + route + "?" + query.Encode())
		if err != nil {
			t.Fatal(err)
		}
		defer response.Body.Close()
		body, _ := io.ReadAll(response.Body)
		return body
	}
	for _, query := range []url.Values{
		{"q": {"麒麟"}},
		{"q": {"猫", "犬"}, "sort": {"R1,left"}, "width": {"4"}},
		{"q": {"ねこ"}, "fold": {"kana"}, "sort": {"match"}},
		{"q": {"it's", "-x", "$HOME", `a\\b\`, "=1"}, "mode": {"literal"}},
		{"q": {`猫[がを]`, `-\w`}, "mode": {"regex"}, "sort": {"right"}},
	} {
		var answer struct{ Command string }
		if body := get("kwic", query); json.Unmarshal(body, &answer) != nil || answer.Command == "" {
			t.Fatalf("%v: %s", query, body)
		}
		words, err := exec.Command("sh", "-c", `printf '%s\n' `+answer.Command+" --format csv").Output()
		if err != nil {
			t.Fatal(err)
		}
		if want := sigma("", strings.Split(strings.TrimSpace(string(words)), "\n")[1:]...); string(get("kwic.csv", query)) != want {
			t.Errorf("the download differs from %s", answer.Command)
		}
	}
}
