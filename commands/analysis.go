package commands

import (
	"sigma/areas"
	"sigma/internal/pattern"
	"sigma/internal/words"
)

// corpusOf returns the inputs as words.Run takes them, with failures, doubts and
// progress reported as in any command.
func (c *call) corpusOf(inputs []*input) words.Corpus {
	files := make([]areas.File, len(inputs))
	for i, in := range inputs {
		if in.marked == nil { // what --markup makes is not the stored text
			files[i] = in.file
		}
	}
	return words.Corpus{
		Texts: textsOf(inputs), Files: files,
		Failed:   func(text int, err error) { c.failInput(inputs[text], err) },
		Doubt:    c.doubt(inputs),
		Progress: c.progress(sizeOfInputs(inputs)),
	}
}

// analysisParams say which words a command counts, and as what.
type analysisParams struct {
	unit       words.Unit
	pos        []words.POS
	stop       []areas.Name
	fold       pattern.Fold
	ignoreCase bool
}

// unitFlag is --unit, with the given choices, the default first.
func (p *analysisParams) unitFlag(units ...words.Unit) param {
	names := make([]string, len(units))
	for i, unit := range units {
		names[i] = string(unit)
	}
	return param{into: choice(&p.unit, names), flag: "unit", value: "UNIT", help: "what to count"}
}

// flags are --pos, --stop, --fold and -i.
func (p *analysisParams) flags() []param {
	pos := target{set: func(value string) error {
		parts, err := words.ParsePOS(value)
		p.pos = append(p.pos, parts...)
		return err
	}}
	folds := target{set: func(value string) error {
		more, err := pattern.ParseFold(value)
		p.fold |= more
		return err
	}}
	return []param{
		{into: pos, flag: "pos", value: "LIST", help: "only these parts of speech, such as noun,verb or 名詞-固有名詞"},
		{into: fileNames(&p.stop), flag: "stop", value: "FILE", help: "leave out the words that this file lists"},
		{into: folds, flag: "fold", value: "LIST", help: "count as one what differs in: " + pattern.FoldNames},
		{into: toggle(&p.ignoreCase), flag: "ignore-case", letter: 'i', help: "the same as --fold case"},
	}
}

// selection reads the stop lists, and returns what the flags have chosen.
func (p *analysisParams) selection(c *call) (words.Selection, error) {
	s := words.Selection{Unit: p.unit, POS: p.pos, Fold: p.fold}
	if p.ignoreCase {
		s.Fold |= pattern.FoldCase
	}
	for _, name := range p.stop {
		text, err := c.readText(name)
		if err != nil {
			return s, err
		}
		s.Stop = append(s.Stop, words.ParseStopList(text)...)
	}
	return s, nil
}
