package commands

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/where"
)

// inputParams say how a command reads its texts, and which of them.
type inputParams struct {
	encoding *charset.Encoding
	raw      bool
	markup   string // "" is none
	where    []where.Condition
}

// after returns a command's own params, followed by those of the group.
func (p *inputParams) after(own ...param) []param {
	return append(own,
		encodingFlag(&p.encoding),
		param{into: toggle(&p.raw), flag: "raw", help: "read the bytes as imported, markup and all, not the reading text"},
		p.markupFlag(),
		p.whereFlag(),
	)
}

func (p *inputParams) markupFlag() param {
	return param{into: choice(&p.markup, []string{"none", "auto", "aozora", "tei"}), flag: "markup", value: "KIND",
		help: "read files that were not imported through this markup"}
}

func (p *inputParams) whereFlag() param {
	conditions := target{
		set: func(value string) error {
			condition, err := where.Parse(value)
			if err == nil {
				p.where = append(p.where, condition)
			}
			return err
		},
		clear: func() { p.where = nil },
	}
	return param{into: conditions, flag: "where", value: "COND", help: "only the files whose metadata fits, as in author=NAME; also != ~ < <= > >="}
}

func (p *inputParams) readsMarkup() bool { return p.markup != "" && p.markup != "none" }

// selectInputs is inputs under the whole group of parameters.
func (c *call) selectInputs(names []areas.Name, p inputParams) ([]*input, error) {
	inputs, err := c.inputs(names, p.encoding)
	if err != nil {
		return nil, err
	}
	if p.raw {
		for i, in := range inputs {
			if in.file.Markup() != "" {
				inputs[i] = c.newOriginalInput(in.file, p.encoding)
			}
		}
	}
	return c.narrow(inputs, p)
}

// narrow applies --markup and --where.
func (c *call) narrow(inputs []*input, p inputParams) (_ []*input, err error) {
	if p.readsMarkup() {
		if inputs, err = c.readMarkup(inputs, p.markup, p.raw); err != nil {
			return nil, err
		}
	}
	if len(p.where) == 0 {
		return inputs, nil
	}
	return p.filter(inputs)
}

// filter keeps the inputs that meet every condition. To keep none is an error,
// so that no empty result overwrites a file.
func (p *inputParams) filter(inputs []*input) ([]*input, error) {
	var kept []*input
	known := make([]bool, len(p.where))
	for _, in := range inputs {
		fits := true
		for i, condition := range p.where {
			value := ""
			for name, v := range in.meta() {
				if condition.Names(name) {
					value, known[i] = v, true
					break
				}
			}
			fits = fits && condition.Holds(value)
		}
		if fits {
			kept = append(kept, in)
		}
	}
	if i := slices.Index(known, false); i >= 0 {
		return nil, unknownField(p.where[i].Field, inputs)
	}
	if len(kept) == 0 {
		conditions := make([]string, len(p.where))
		for i, condition := range p.where {
			conditions[i] = condition.String()
		}
		return nil, fmt.Errorf("no file has %s; DDIRECTORY shows the metadata", strings.Join(conditions, " and "))
	}
	return kept, nil
}

func unknownField(field string, inputs []*input) error {
	if fields := fieldNames(inputs); len(fields) > 0 {
		return fmt.Errorf("no file has the field %s; there are %s", field, strings.Join(fields, ", "))
	}
	return fmt.Errorf("no file has the field %s, or any other; metadata comes from IMPORT or --markup", field)
}

// fieldNames returns the fields that the inputs have, in the order of appearance.
func fieldNames(inputs []*input) (names []string) {
	seen := map[string]bool{}
	for _, in := range inputs {
		for name := range in.meta() {
			if !seen[name] {
				seen[name] = true
				names = append(names, name)
			}
		}
	}
	return names
}

// meta yields the input's metadata: what is stored, then what --markup found.
func (in *input) meta() iter.Seq2[string, string] {
	return func(yield func(name, value string) bool) {
		for name, value := range in.file.Meta() {
			if !yield(name, value) {
				return
			}
		}
		if in.marked == nil {
			return
		}
		for _, field := range in.marked.fields {
			if !yield(field.Name, field.Value) {
				return
			}
		}
	}
}

// field returns one value of the metadata, or "".
func (in *input) field(name string) string {
	for n, value := range in.meta() {
		if n == name {
			return value
		}
	}
	return ""
}
