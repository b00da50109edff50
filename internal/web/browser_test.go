//go:build unix

package web_test

import (
	"bufio"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

const markupText = `<img src=x onerror=alert(1)><b>太字</b>`

// publish builds sigma, and serves three small works openly and under a pass number.
func publish(t *testing.T) (open, protected string) {
	dir := t.TempDir()
	program := filepath.Join(dir, "sigma")
	if out, err := exec.Command("go", "build", "-ldflags=-s -w", "-o", program, "sigma/cmd/sigma").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	var days strings.Builder
	for day := 1; day <= 120; day++ {
		fmt.Fprintf(&days, "第%03d日、猫は%03d歩あるいた。%s\n", day, 121-day, strings.Repeat("雨が降る。", 8))
	}
	must(t, os.Mkdir(filepath.Join(dir, "texts"), 0o755))
	for name, text := range map[string]string{
		"a.txt": "日記\n甲野太郎\n\n" + days.String(),
		"b.txt": "山の國\n乙川花子\n\n峠《とうげ》の國に黒猫がいる。\n",
		"c.txt": "<i>題</i>\n<u>名</u>\n\n" + markupText + "\n",
	} {
		must(t, os.WriteFile(filepath.Join(dir, "texts", name), []byte(text+"\n底本：「選集」\n"), 0o644))
	}

	sigma := func(secret string, args ...string) *exec.Cmd {
		cmd := exec.Command(program, args...)
		cmd.Dir, cmd.Stderr = dir, t.Output()
		cmd.Env = []string{"HOME=" + dir, "SIGMA_HOME=" + filepath.Join(dir, "home"), "SIGMA_USER=reader", secret}
		return cmd
	}
	serve := func(pattern string) string {
		cmd := sigma("SIGMA_PASSNUMBER=open sesame", "serve", pattern, "--listen", "127.0.0.1:0")
		out, err := cmd.StdoutPipe()
		must(t, err)
		must(t, cmd.Start())
		t.Cleanup(func() {
			cmd.Process.Kill()
			cmd.Wait()
		})
		address, err := bufio.NewReader(out).ReadString('\n')
		must(t, err)
		return strings.TrimSpace(address)
	}
	for _, prefix := range []string{"C", "S.C"} {
		must(t, sigma("SIGMA_PASSNUMBER=", "import", "--markup", "aozora", "--as", prefix, "texts").Run())
	}
	must(t, sigma("SIGMA_NEW_PASSNUMBER=open sesame", "passnumber").Run())
	return serve("C.*"), serve("S.C.*")
}

func TestPageInBrowser(t *testing.T) {
	chromium := findChromium(t)
	site, protected := publish(t)
	b := startBrowser(t, chromium)
	run := func(name, address string, test func()) {
		t.Run(name, func(t *testing.T) {
			b.t = t
			b.resize(1280, 800, false)
			b.open(address)
			test()
		})
	}
	const status, firstLeft = `shown("#status")`, `shown(".line .left")`
	const aligned = `new Set([...document.querySelectorAll(".line .match")].map(e => e.getBoundingClientRect().x)).size === 1`

	run("search, page, sort and go back", site, func() {
		b.expect(`$("#welcome").hidden`, false)
		b.enter("#query", "猫")
		b.expect(status, "121 hits in 2 works")
		b.expect(aligned, true)
		b.expect(`$(".line").lang`, "ja")
		b.click("#next")
		b.expect(firstLeft, "第051日、")
		b.click("[data-sort=right]")
		b.expect(`shown(".line:nth-child(2) .left")`, "第120日、")
		b.expect(`shown("#command").includes("--sort")`, true)
		b.eval("history.back()")
		b.expect(`shown("#position")`, "51–100 of 121")
		b.open(b.eval("location.href").(string))
		b.expect(firstLeft, "第051日、")
	})
	run("input method", site, func() {
		b.call("Input.imeSetComposition", object{"text": "ねこ", "selectionStart": 2, "selectionEnd": 2})
		b.press("Enter")
		b.expect("location.search", "")
		b.call("Input.insertText", object{"text": "黒猫"})
		b.press("Enter")
		b.expect(status, "1 hit in 1 work")
	})
	run("folding", site+"?q=の国に", func() {
		b.expect(status, "No hits")
		b.click("[value=kanji]")
		b.expect(`shown(".line .match")`, "の國に")
	})
	run("chart and filters", site+"?q=猫", func() {
		b.expect(`shown("#bars button")`, "甲野太郎120")
		b.click("#bars li:last-child button")
		b.expect(status, "1 hit in 1 work")
		b.expect(`$(".filter .value").value`, "乙川花子")
		b.enter(".filter .value", "甲野太郎")
		b.expect(status, "120 hits in 1 work")
		b.click(".filter .remove")
		b.expect(status, "121 hits in 2 works")
	})
	run("passage by keyboard", site+"?q=猫&page=2", func() {
		b.eval(`$(".line").focus()`)
		b.press("ArrowDown")
		b.press("Enter")
		b.expect(`shown("#reader-title")`, "日記")
		b.expect(`$("#passage mark").previousSibling.data.endsWith("第052日、") && shown("#passage mark")`, "猫")
		shared := b.eval("location.href").(string)
		b.press("Escape")
		b.expect(`location.search.includes("file=")`, false)
		b.expect(`document.activeElement === $(".line:nth-child(2)")`, true)
		b.open(shared)
		b.click("#earlier")
		b.expect(`shown("#passage").includes("第020日")`, true)
		b.click("#later")
		b.expect(`shown("#passage").includes("第080日")`, true)
	})
	run("CSV", site+"?q=猫", func() {
		dir := b.t.TempDir()
		b.call("Browser.setDownloadBehavior", object{"behavior": "allow", "downloadPath": dir})
		b.click("#csv")
		var table []byte
		for deadline := time.Now().Add(patience); len(table) == 0 && time.Now().Before(deadline); time.Sleep(15 * time.Millisecond) {
			table, _ = os.ReadFile(filepath.Join(dir, "kwic.csv"))
		}
		if rows := strings.Count(string(table), `,"猫",`); rows != 121 {
			b.t.Errorf("the table has %d hits, want 121:\n%.200s", rows, table)
		}
	})
	run("caret", site+"?q=黒い猫{oops}", func() {
		b.expect(`$("#error mark").previousSibling.data.replace("{", "")`, "黒い猫")
		b.expect(`shown("#error-place")`, "黒い猫{oops}")
	})
	run("markup stays text", site, func() {
		b.enter("#query", markupText)
		b.expect(`shown(".line .source")`, "<i>題</i> / <u>名</u>")
		b.click(".line .match")
		b.expect(`shown("#passage mark")`, markupText)
		b.expect(`$("img, b, i, u")`, nil)
	})
	run("phone", site+"?q=猫&where=author~野", func() {
		b.resize(360, 740, true)
		b.expect("document.documentElement.scrollWidth", 360.0)
		b.expect(aligned, true)
	})
	run("pass number", protected+"?q=黒猫", func() {
		b.enter("#pass", "wrong")
		b.expect(`shown("#pass-error").length > 0`, true)
		b.enter("#pass", "open sesame")
		b.expect(status, "1 hit in 1 work")
	})
}
