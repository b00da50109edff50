// Package logfile records dialogues as LOGs and reads them back as procedures.
//
// A LOG is a UTF-8 text in which each line is a prompt and its answer:
//
//	DO:LIST
//	FILE:=W.2
//	DO:END
//
// A prompt is "DO:", or a name that ends in ":=" or in a choice such as
// "(Y/N)?". Blank lines and lines that start with # are skipped. In an answer,
// ${1}, ${2}, ... stand for the procedure's arguments and ${?} for what the
// user types; ${$}, ${LF} and ${CR} stand for those characters. Any other ${
// is plain text.
package logfile

import "strings"

// CommandPrompt is the prompt before each command of a LOG.
const CommandPrompt = "DO:"

// A Recorder builds a LOG. The zero value is an empty one.
type Recorder struct {
	text []byte
}

// Add records an answer in such a way that it replays exactly as given.
func (r *Recorder) Add(prompt, answer string) {
	r.text = append(r.text, prompt...)
	for i := range len(answer) {
		switch {
		case strings.HasPrefix(answer[i:], "${"):
			r.text = append(r.text, "${$}"...)
		case answer[i] == '\n':
			r.text = append(r.text, "${LF}"...)
		case answer[i] == '\r':
			r.text = append(r.text, "${CR}"...)
		default:
			r.text = append(r.text, answer[i])
		}
	}
	r.text = append(r.text, '\n')
}

// Len returns the size of the LOG so far, for a later Truncate.
func (r *Recorder) Len() int { return len(r.text) }

// Truncate forgets what was added since Len returned n: the answers of a
// command that failed, for instance.
func (r *Recorder) Truncate(n int) { r.text = r.text[:n] }

// Bytes returns the LOG. It is valid until the next Add.
func (r *Recorder) Bytes() []byte { return r.text }
