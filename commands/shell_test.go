package commands

import (
	"bufio"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"sigma/charset"
)

// run runs the program on the given standard input.
func (s *sandbox) run(stdin string, args ...string) (stdout, stderr string, status int) {
	var out, messages strings.Builder
	config := s.config
	config.Stdin, config.Stdout = strings.NewReader(stdin), &out
	status = New(config, &messages).Main(s.t.Context(), args)
	return out.String(), messages.String(), status
}

func (s *sandbox) expect(want, stdin string, args ...string) {
	s.t.Helper()
	if got, messages, status := s.run(stdin, args...); got != want || messages != "" || status != 0 {
		s.t.Errorf("%q < %.40q: got %.80q, %q, status %d; want %.80q", args, stdin, got, messages, status, want)
	}
}

func TestPipeShowsOnlyResults(t *testing.T) {
	s := newSandbox(t)
	s.write("a.txt", "text\n")
	for _, end := range []string{"\n", "\r\n", "\r"} {
		s.expect("text\n", "\uFEFFLIST"+end+"a.txt"+end+"END"+end+"END")
		s.expect("DO:LIST\nFILE:=a.txt\nDO:END\n", "", "list", "L")
	}
	s.expect("the rest\r\n", "LIST -\r\nthe rest\r\n")
}

func TestInputEndsInsideACommand(t *testing.T) {
	_, messages, status := newSandbox(t).run("SEARCH\n#\n")
	if status != 2 || !strings.Contains(messages, "D02:=") {
		t.Errorf("status %d, %q", status, messages)
	}
}

func TestHitsFromStandardInputCanBeRefiled(t *testing.T) {
	s := newSandbox(t)
	s.expect("2\n", s.convert("猫です\n犬です\n子猫です\n", "utf-8", "jis"), "search", "-c", "--keep", "猫", "-")
	s.expect("猫です\n子猫です\n", "", "refile")
}

func TestSearchWithoutAFileReadsThePipe(t *testing.T) {
	s := newSandbox(t)
	s.expect("猫です\n", s.convert("猫です\n犬です\n", "utf-8", "sjis"), "search", "猫")
	s.expect("1\n", "猫です\n犬です\n", "search", "-c", "-k", "犬")
	// In a dialogue, the pipe holds the commands.
	if _, messages, status := s.run("SEARCH 猫\nECHO 猫\n"); status != 2 || !strings.Contains(messages, "lacks its FILE") {
		t.Errorf("status %d, %q", status, messages)
	}
}

func TestInvalidBytesAreKeptWithOneWarning(t *testing.T) {
	s := newSandbox(t)
	s.write("a.txt", "a\x94L\xff\na\xff\n")
	for _, args := range [][]string{{"list"}, {"search", "a"}} {
		got, messages, status := s.run("", append(args, "--encoding", "sjis", "a.txt")...)
		if got != "a猫\xff\na\xff\n" || status != 0 || strings.Count(messages, "\n") != 1 || !strings.Contains(messages, "offset 3") {
			t.Errorf("%s: got %q, %q, status %d", args, got, messages, status)
		}
	}
}

func TestRefusedCharacterLeavesStandardOutputEmpty(t *testing.T) {
	got, messages, status := newSandbox(t).run(strings.Repeat("a", 300_000)+"😀", "list", "-", "-o", "-", "--to", "sjis")
	if got != "" || status != 2 || !strings.Contains(messages, "😀") {
		t.Errorf("got %d bytes, %q, status %d", len(got), messages, status)
	}
}

func TestLongRecordsInEveryEncoding(t *testing.T) {
	s := newSandbox(t)
	record := strings.Repeat("あの猫 x", 30_000) + "\n"
	for _, encoding := range []string{"utf-8", "sjis", "euc-jp", "jis", "utf-16be"} {
		encoded := s.convert(record, "utf-8", encoding)
		s.write("a.txt", encoded)
		s.expect(record, "", "search", "猫", "--encoding", encoding, "a.txt")
		s.expect(record, "", "list", "--encoding", encoding, "a.txt")
		got, _, _ := s.run("", "search", "猫", "--encoding", encoding, "a.txt", "-o", "-")
		if strings.TrimPrefix(got, string(charset.UTF16BE.BOM())) != encoded {
			t.Errorf("%s: the bytes changed", encoding)
		}
	}
}

func TestPrintingAllocatesNothingForARecord(t *testing.T) {
	const records = 50_000
	s := newSandbox(t)
	s.write("a.txt", s.convert(strings.Repeat("猫がいる\n", records), "utf-8", "sjis"))
	for _, args := range [][]string{
		{"search", "猫", "a.txt", "a.txt", "--keep"},
		{"search", "猫", "a.txt", "--format", "jsonl"},
		{"search", "猫", "a.txt", "-o", "b.txt"},
		{"search", "猫", "a.txt", "-o", "b.txt", "--to", "euc-jp"},
		{"search", "猫", "a.txt", "-o", "b.txt", "--to", "jis"},
		{"refile", "--number"},
	} {
		if n := testing.AllocsPerRun(1, func() { s.run("", args...) }); n > records/10 {
			t.Errorf("%s: %v allocations", args, n)
		}
	}
}

func FuzzNewDelimiter(f *testing.F) {
	f.Add(`\n#\`)
	f.Fuzz(func(t *testing.T, text string) {
		parseNewDelimiter(text)
		if got, err := parseNewDelimiter(strings.ReplaceAll(text, `\`, `\\`)); err != nil || got != text {
			t.Errorf("%q, escaped, reads as %q, %v", text, got, err)
		}
	})
}

func FuzzPipeLines(f *testing.F) {
	f.Add("a\r\n\r\rb\n\n c ")
	f.Fuzz(func(t *testing.T, input string) {
		var want, got []string
		for line := range strings.Lines(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(input)) {
			want = append(want, strings.TrimSuffix(line, "\n"))
		}
		p := pipe{Reader: bufio.NewReader(iotest.OneByteReader(strings.NewReader(input)))}
		for line, err := p.readLine(); err != io.EOF; line, err = p.readLine() {
			got = append(got, line)
		}
		if !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	})
}

func TestSortWithoutAFileReadsThePipe(t *testing.T) {
	newSandbox(t).expect("犬\n猫\n", "猫\n犬\n", "sort", "--form", "keys")
}
