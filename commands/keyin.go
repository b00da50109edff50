package commands

import (
	"bufio"
	"errors"
	"io"
	"strings"

	"sigma/areas"
	"sigma/charset"
)

const keyinPrompt = "TEXT:="

func keyinCommand() command {
	return command{
		name: "KEYIN", shortest: "KEYI",
		summary: "type a new file on the work zone",
		help: `Asks TEXT:= for line after line, until one that holds only a full stop, or the
end of the input. The text becomes W. Ctrl-C abandons it. As a single command,
KEYIN reads standard input.`,
		examples: []string{"KEYIN"},
		new:      func() action { return new(keyinAction) },
	}
}

type keyinAction struct{}

func (*keyinAction) params() []param { return nil }

func (*keyinAction) run(c *call) error {
	var options areas.WriteOptions
	read := c.copyUntilStop
	if c.inShell {
		options.Encoding, read = charset.UTF8, c.askUntilStop
	}
	w, err := c.store.Create(c.ctx, areas.Name{Kind: areas.Work}, options)
	if err != nil {
		return err
	}
	defer w.Abort()
	if err := read(w); err != nil {
		return err
	}
	return w.Commit()
}

// askUntilStop takes the lines as answers, so that the LOG can replay them.
func (c *call) askUntilStop(w io.Writer) error {
	for {
		var line string
		err := c.ask(keyinPrompt, text(&line).set)
		if _, ended := errors.AsType[inputEnded](err); ended && c.procedure() == nil {
			c.log.Add(keyinPrompt, ".")
			return nil
		}
		if err != nil || line == "." && !c.filledIn {
			return err
		}
		if line == "." {
			return errors.New("an argument cannot be the lone full stop that ends the text")
		}
		if _, err := io.WriteString(w, line+"\n"); err != nil {
			return err
		}
	}
}

func (c *call) copyUntilStop(w io.Writer) error {
	in := bufio.NewReader(typedText{c.Shell})
	for {
		line, err := in.ReadString('\n')
		if err != nil && err != io.EOF || strings.TrimRight(line, "\r\n") == "." {
			if err == io.EOF {
				return nil
			}
			return err
		}
		if _, writeErr := io.WriteString(w, line); writeErr != nil || err == io.EOF {
			return writeErr
		}
	}
}
