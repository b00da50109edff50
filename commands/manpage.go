package commands

import (
	"fmt"
	"io"
	"runtime/debug"
	"strings"
	"time"
)

const manHead = `.SH NAME
sigma \- search and keep texts in Japanese and Western encodings
.SH SYNOPSIS
.nf
\fBsigma\fR [\fB\-\-echo\fR]
\fBsigma\fR \fICOMMAND\fR [\fIARG\fR...]
\fBsigma run\fR \fIPROC\fR [\fIARG\fR...]
.fi
.SH DESCRIPTION
Alone, sigma is a shell.
It reads commands from a terminal or a pipe, and records each dialogue as a LOG that can be replayed.
With a command, it runs that command without prompts and keeps no LOG.
Case does not matter in a command's name.
`

// writeManPage writes sigma(1) in roff.
func writeManPage(w io.Writer, commands []command) {
	fmt.Fprintf(w, ".\\\" -*- coding: UTF-8 -*-\n.TH SIGMA 1 %q \"sigma %s\"\n%s", commitDate(), programVersion(), manHead)
	io.WriteString(w, ".SH OPTIONS\n")
	writeManList(w, optionRows())
	io.WriteString(w, ".SH COMMANDS\n")
	for i := range commands {
		writeManCommand(w, &commands[i])
	}
	for _, t := range topics() {
		fmt.Fprintf(w, ".SH %s\n.nf\n%s\n.fi\n", t.name, roff(t.text))
	}
	io.WriteString(w, ".SH ENVIRONMENT\n")
	writeManList(w, environmentRows())
	fmt.Fprintf(w, ".SH EXIT STATUS\n%s\n", statusHelp)
}

func writeManCommand(w io.Writer, cmd *command) {
	p := newPage(cmd)
	fmt.Fprintf(w, ".SS %s: %s\n\\fB%s\\fR\n", cmd.name, roff(cmd.summary), roff(p.usage))
	for paragraph := range strings.SplitSeq(cmd.help, "\n\n") {
		if isLaidOut(paragraph) {
			fmt.Fprintf(w, ".PP\n.nf\n%s\n.fi\n", roff(paragraph))
		} else {
			fmt.Fprintf(w, ".PP\n%s\n", roff(paragraph))
		}
	}
	if cmd.shortest != cmd.name {
		fmt.Fprintf(w, ".PP\nShortest form: %s\n", cmd.shortest)
	}
	writeManList(w, p.operands)
	writeManList(w, p.flags)
	writeManLines(w, promptsTitle, p.prompts)
	writeManLines(w, "Examples", cmd.examples)
}

func writeManList(w io.Writer, rows [][2]string) {
	for _, row := range rows {
		fmt.Fprintf(w, ".TP\n\\fB%s\\fR\n%s\n", roff(strings.TrimSpace(row[0])), roff(row[1]))
	}
}

func writeManLines(w io.Writer, title string, lines []string) {
	if len(lines) > 0 {
		fmt.Fprintf(w, ".PP\n%s:\n.RS 4\n.nf\n%s\n.fi\n.RE\n", title, roff(strings.Join(lines, "\n")))
	}
}

// roff escapes text so that it prints, and can be copied, as it is written.
func roff(text string) string {
	text = strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, `"`, `\(dq`, "`", `\(ga`, "^", `\(ha`, "~", `\(ti`).Replace(text)
	// A dot at the start of a line would begin a request.
	return strings.ReplaceAll("\n"+text, "\n.", "\n\\&.")[1:]
}

// commitDate dates the page by its source, so that a release can be rebuilt byte for byte.
func commitDate() string {
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, setting := range info.Settings {
			if t, err := time.Parse(time.RFC3339, setting.Value); err == nil && setting.Key == "vcs.time" {
				return t.Format(time.DateOnly)
			}
		}
	}
	return ""
}
