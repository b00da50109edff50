//go:build unix

package web_test

import (
	"bufio"
	"encoding/json"
	"os"
	"os/exec"
	"syscall"
	"testing"
	"time"
)

// patience is long because a loaded machine must not fail a test.
const patience = 30 * time.Second

type object = map[string]any

// browser drives one tab of a headless Chromium. The DevTools protocol on a
// pipe is only JSON with a NUL after each message, so it needs no library.
type browser struct {
	t        *testing.T
	requests *os.File
	answers  *os.File
	reader   *bufio.Reader
	lastID   int
	session  string
}

func findChromium(t *testing.T) string {
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skip("Chromium is not on PATH; install it to test the page")
	return ""
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func startBrowser(t *testing.T, chromium string) *browser {
	profile, err := os.MkdirTemp("", "sigma-chromium")
	must(t, err)
	cmd := exec.Command(chromium, "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
		"--disable-background-networking", "--disable-component-update", "--disable-sync",
		"--disable-dev-shm-usage", "--remote-debugging-pipe", "--user-data-dir="+profile,
		"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
	if os.Geteuid() == 0 {
		cmd.Args = append(cmd.Args, "--no-sandbox") // it does not start as root otherwise
	}
	theirInput, requests, err := os.Pipe()
	must(t, err)
	answers, theirOutput, err := os.Pipe()
	must(t, err)
	cmd.ExtraFiles = []*os.File{theirInput, theirOutput}
	cmd.Env = append(os.Environ(), "TMPDIR="+profile)
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} // so that its children end with it
	must(t, cmd.Start())
	theirInput.Close()
	theirOutput.Close()
	t.Cleanup(func() {
		syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL)
		cmd.Wait()
		requests.Close()
		answers.Close()
		os.RemoveAll(profile)
	})

	b := &browser{t: t, requests: requests, answers: answers, reader: bufio.NewReader(answers)}
	target := b.call("Target.createTarget", object{"url": "about:blank"})["targetId"]
	b.session = b.call("Target.attachToTarget", object{"targetId": target, "flatten": true})["sessionId"].(string)
	b.call("Runtime.enable", object{})
	b.call("Log.enable", object{})
	b.call("Emulation.setFocusEmulationEnabled", object{"enabled": true})
	return b
}

// try sends a command and waits for its answer. Meanwhile, an uncaught
// exception or a breach of the content policy fails the test.
func (b *browser) try(method string, params object) (result, refusal object) {
	b.t.Helper()
	b.lastID++
	request := object{"id": b.lastID, "method": method, "params": params}
	if b.session != "" {
		request["sessionId"] = b.session
	}
	data, err := json.Marshal(request)
	must(b.t, err)
	_, err = b.requests.Write(append(data, 0))
	must(b.t, err)
	must(b.t, b.answers.SetReadDeadline(time.Now().Add(patience)))
	for {
		data, err := b.reader.ReadBytes(0)
		must(b.t, err)
		var message struct {
			ID            int
			Method        string
			Result, Error object
			Params        struct{ Entry struct{ Source string } }
		}
		must(b.t, json.Unmarshal(data[:len(data)-1], &message))
		if message.Method == "Runtime.exceptionThrown" || message.Params.Entry.Source == "security" {
			b.t.Errorf("the page reports %s", data)
		}
		if message.ID == b.lastID {
			return message.Result, message.Error
		}
	}
}

func (b *browser) call(method string, params object) object {
	b.t.Helper()
	result, refusal := b.try(method, params)
	if refusal != nil {
		b.t.Fatalf("%s: %v", method, refusal)
	}
	return result
}

// eval gives the value of a script, or nil if it throws or the page is loading.
// In the script, $ finds an element and shown gives the text of a visible one.
func (b *browser) eval(script string) any {
	b.t.Helper()
	const helpers = `const $ = s => document.querySelector(s), shown = s => $(s).checkVisibility() ? $(s).textContent : null;`
	answer, _ := b.try("Runtime.evaluate", object{"expression": "{" + helpers + script + "}", "returnByValue": true})
	result, _ := answer["result"].(object)
	return result["value"]
}

// expect waits until a script gives the value.
func (b *browser) expect(script string, want any) {
	b.t.Helper()
	deadline := time.Now().Add(patience)
	for got := b.eval(script); got != want; got = b.eval(script) {
		if time.Now().After(deadline) {
			b.t.Fatalf("%s is %#v, want %#v; the page says:\n%.600v", script, got, want, b.eval("document.body.innerText"))
		}
		time.Sleep(15 * time.Millisecond)
	}
}

// open loads an address, and waits until the page has settled.
func (b *browser) open(address string) {
	b.t.Helper()
	b.eval("window.stale = true")
	b.call("Page.navigate", object{"url": address})
	b.expect(`!window.stale && !$("#status").textContent.endsWith("…")`, true)
}

func (b *browser) resize(width, height int, phone bool) {
	b.call("Emulation.setDeviceMetricsOverride", object{"width": width, "height": height, "deviceScaleFactor": 1, "mobile": phone})
}

// click uses the mouse, so it misses an element that is covered.
func (b *browser) click(selector string) {
	b.t.Helper()
	b.expect("shown(`"+selector+"`) !== null", true)
	point := b.eval("const e = $(`" + selector + "`);" + `e.scrollIntoView({block: "center"});
		const r = e.getBoundingClientRect(); [r.x + r.width / 2, r.y + r.height / 2]`).([]any)
	for _, kind := range []string{"mousePressed", "mouseReleased"} {
		b.call("Input.dispatchMouseEvent", object{"type": kind, "x": point[0], "y": point[1], "button": "left", "clickCount": 1})
	}
}

func (b *browser) press(key string) {
	code := map[string]int{"Enter": 13, "Escape": 27, "ArrowDown": 40}[key]
	text := map[string]string{"Enter": "\r"}[key]
	b.call("Input.dispatchKeyEvent", object{"type": "keyDown", "key": key, "windowsVirtualKeyCode": code, "text": text})
	b.call("Input.dispatchKeyEvent", object{"type": "keyUp", "key": key, "windowsVirtualKeyCode": code})
}

// enter replaces the text of a field, and presses Enter.
func (b *browser) enter(selector, text string) {
	b.t.Helper()
	b.click(selector)
	b.eval("document.activeElement.select()")
	b.call("Input.insertText", object{"text": text})
	b.press("Enter")
}
