package commands

import (
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"strings"
)

// version is set for a release, with -ldflags "-X sigma/commands.version=v1.2.3".
var version string

// An option is a flag of the program itself, given where a command would be.
type option struct {
	flag, value, help string
	choices           []string
}

func programOptions() []option {
	return []option{
		{flag: "echo", help: "show each prompt with its answer, in a pipe or a procedure"},
		{flag: "allow-tss", help: "let procedures run programs without asking"},
		{flag: "help", help: "list the commands and the topics"},
		{flag: "version", help: "print the version"},
		{flag: "man", help: "print the man page"},
		{flag: "markdown", help: "print the command reference in Markdown"},
		{flag: "completion", value: "SHELL", help: "print a completion script", choices: []string{"bash", "zsh", "fish"}},
	}
}

func optionRows() (rows [][2]string) {
	for _, o := range programOptions() {
		rows = append(rows, [2]string{strings.TrimSpace("--" + o.flag + " " + o.value), withChoices(o.help, o.choices)})
	}
	return rows
}

// describe carries out an option that makes the program print something about itself.
func (s *Shell) describe(args []string) error {
	flag, values := args[0], args[1:]
	if name, value, ok := strings.Cut(flag, "="); ok {
		flag, values = name, append([]string{value}, values...)
	}
	var write func(io.Writer, []command)
	switch flag {
	case "--version":
		write = writeVersion
	case "--man":
		write = writeManPage
	case "--markdown":
		write = writeReference
	case "--completion":
		if len(values) > 0 {
			write, values = completionWriter(values[0]), values[1:]
		}
		if write == nil {
			return fmt.Errorf("%s needs a shell: bash, zsh or fish", flag)
		}
	default:
		var known []string
		for _, o := range programOptions() {
			known = append(known, "--"+o.flag)
		}
		return fmt.Errorf("there is no option %s%s", flag, didYouMean(flag, known, "; a command's flags follow its name"))
	}
	if len(values) > 0 {
		return fmt.Errorf("%q is one argument too many for %s", values[0], flag)
	}
	write(s.stdout, s.commands)
	return nil
}

func writeVersion(w io.Writer, _ []command) {
	fmt.Fprintf(w, "sigma %s (%s, %s/%s)\n", programVersion(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
}

// programVersion falls back on what the go command derived from the clone's tags and commit.
func programVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return "devel"
}
