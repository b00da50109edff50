package commands

import (
	"fmt"
	"strings"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/layout"
	"sigma/sortcmd"
)

func sortCommand() command {
	return command{
		name: "SORT", shortest: "SOR",
		summary: "sort or count records by keys that patterns cut out of them",
		help: `Sorts the records of the files, stably. With no key, the record is the key.
A key is PATTERN|PATTERN;option;option. It starts at the first character that
can begin a pattern, and goes on while characters fit: {kanji:5} is up to five
kanji, and {kanji+} any number. An empty pattern takes the whole range.

  field=N         the range: a field of --field, --csv or --layout, or its name
  from=S to=S     the range: after the first S, up to the next S
  desc            descending
  right, numeric  shorter keys first; by the value of the first number
  reverse         compared from the last character
  missing=WHERE   first, last (the default) or drop
  every           each extraction is an entry, as for a word list
  collate=NAME    de, de-phonebook, ja, jis, ...; by default, code points

The forms are records, keys, both (key TAB record), unique (the first record of
each key), count (number TAB key) and rank (count, the most frequent first).`,
		examples: []string{
			"SORT NAMES -o NAMES",
			`SORT -d $ -K "{N:4};from=(SO);numeric;desc" BOOKS`,
			`SORT -K "{katakana+};every;missing=drop" --form rank SOSEKI.*`,
		},
		new: func() action { return new(sortAction) },
	}
}

// unsoundShown is how many records that do not fit the layout are named.
const unsoundShown = 5

type sortAction struct {
	keys    []string
	layout  layoutParams
	options sortcmd.Options
	files   []areas.Name
	in      inputParams
	out     outputSpec
}

func (a *sortAction) params() []param {
	form := choice(&a.options.Form, sortcmd.Forms())
	choose := form.set
	form.set = func(value string) error {
		if strings.Trim(value, blanks) == "" {
			value = string(sortcmd.Records)
		}
		return choose(value)
	}
	newDelimiter := target{set: func(value string) (err error) {
		a.options.NewDelimiter, err = parseNewDelimiter(value)
		return err
	}}
	checkKey := func(_ *call, answer string) error {
		_, err := sortcmd.ParseKey("key", answer)
		return err
	}
	return a.in.after(a.layout.after(
		a.layout.delimiterFlag(),
		param{into: texts(&a.keys), flag: "key", letter: 'K', value: "KEY", help: "a key; later ones break ties",
			heading: "KEYS", prompt: "K##:=", check: checkKey},
		param{into: form, flag: "form", value: "FORM", prompt: "FORM:=", help: "what to write"},
		param{into: newDelimiter, flag: "new-delimiter", value: "DELIM", prompt: "NEW RECORD DELIMITER:=", help: "what to write between the entries"},
		param{into: toggle(&a.options.Number), flag: "number", prompt: "NUMBERING(N/Y)?", help: "put a serial number before each entry"},
		param{into: fileNames(&a.files), operand: true, required: true, orStdin: true, value: "FILE", help: "what to sort", prompt: "INPUT-FILE:=", check: exists},
		a.out.nameFlag("OUTPUT-FILE:="),
		a.out.toFlag(),
		sortMemoryFlag(&a.options.Memory),
	)...)
}

// compile reads the layout and the keys, before any file is touched.
func (a *sortAction) compile() (sortcmd.Options, error) {
	o := a.options
	var err error
	if o.Layout, err = a.layout.compile(); err != nil {
		return o, err
	}
	for i, text := range a.keys {
		key, err := sortcmd.ParseKey(fmt.Sprintf("key %d", i+1), text)
		if err != nil {
			return o, err
		}
		o.Keys = append(o.Keys, key)
	}
	return o, nil
}

func (a *sortAction) run(c *call) error {
	o, err := a.compile()
	if err != nil {
		return err
	}
	inputs, err := c.selectInputs(a.files, a.in)
	if err != nil {
		return err
	}
	if o.Memory == 0 {
		if o.Memory, err = c.profiledSortMemory(inputs); err != nil {
			return err
		}
	}
	out, err := c.createOutput(a.out, func() *charset.Encoding { return c.commonEncoding(inputs) })
	if err != nil {
		return err
	}
	defer out.abort()

	o.To, o.Progress = out.to, c.progress(sizeOfInputs(inputs))
	o.Failed = func(text int, err error) { c.failInput(inputs[text], err) }
	o.Doubt = func(text int, used, rival *charset.Encoding) {
		c.warn("%s: read as %s, but it may be %s; --encoding settles it", inputs[text].Name, used.Name(), rival.Name())
	}
	o.Invalid = func(text int, enc *charset.Encoding, offset int64) {
		c.warnings = append(c.warnings,
			fmt.Sprintf("%s: warning: bytes that are not %s, the first at offset %d", inputs[text].Name, enc.Name(), offset))
	}
	var unsound int
	o.Unsound = func(text int, _ layout.State, problem layout.Problem) {
		if unsound++; unsound <= unsoundShown {
			c.warnings = append(c.warnings, fmt.Sprintf("%s: warning: offset %d: %s", inputs[text].Name, problem.Offset, problem.Cause))
		}
	}
	entries, err := sortcmd.Sort(c.ctx, out.buf, textsOf(inputs), o)
	if err != nil {
		return err
	}
	if unsound > unsoundShown {
		c.warnings = append(c.warnings, fmt.Sprintf("warning: in all, %d records are broken or doubtful; they are sorted with the rest", unsound))
	}
	if c.failed && out.file != nil {
		return errReported // the output may be one of the inputs, and must not lose records
	}
	if entries > 0 && o.NewDelimiter != "" && !strings.HasSuffix(o.NewDelimiter, "\n") {
		out.finishLine()
	}
	return out.commit()
}
