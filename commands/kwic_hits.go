package commands

import (
	"fmt"
	"io"
	"os"

	"sigma/areas"
	"sigma/internal/concordance"
	"sigma/internal/hitlist"
	"sigma/internal/source"
	"sigma/search"
)

// hitSource finds a hit list's keywords again in its records.
func (a *kwicAction) hitSource(c *call) (*kwicSource, error) {
	if err := a.refuseSearchFlags(c); err != nil {
		return nil, err
	}
	list, err := c.openHitList(a.from)
	if err != nil {
		return nil, err
	}
	query := queryOf(list.header.Settings)
	if query == nil {
		return nil, fmt.Errorf("%s has no keywords to show; REFILE prints its records", list.file)
	}
	survey, err := list.survey(allQuestions)
	if err != nil {
		return nil, err
	}
	text := -1
	err = list.eachSourceHit(func(r *hitlist.Reader, first bool) error {
		if first {
			text++
			survey.inputs[text].Name = r.Source.Name
		}
		return nil
	})
	return &kwicSource{
		inputs: survey.inputs, byText: survey.inputs, named: len(survey.inputs) > 1,
		produce: func(opt concordance.Options) error {
			return list.concordance(concordance.NewMaker(query, opt.Width, opt.Line))
		},
	}, err
}

// refuseSearchFlags keeps a flag that a hit list cannot obey from being ignored.
func (a *kwicAction) refuseSearchFlags(c *call) error {
	if len(a.question.sources) > 0 || len(a.files) > 0 && a.files[0].Kind != areas.Standard {
		return fmt.Errorf("--from shows a hit list, so it takes no keyword or file%s", c.seeHelp())
	}
	for _, p := range a.in.after(append(a.question.params(), param{flag: "lemma"})...) {
		if p.key() != "keyword" && c.given[p.key()] {
			return fmt.Errorf("--%s needs a keyword; a hit list is shown as it was searched", p.flag)
		}
	}
	return nil
}

// eachSourceHit visits all hits, and tells which is the first of its source.
func (l *hitList) eachSourceHit(visit func(r *hitlist.Reader, first bool) error) error {
	var last *hitlist.Source
	return l.eachHit(allQuestions, func(r *hitlist.Reader) error {
		first := r.Source != last
		last = r.Source
		return visit(r, first)
	})
}

// concordance gives the maker every record. Texts are numbered as in a survey.
func (l *hitList) concordance(maker *concordance.Maker) error {
	var w window
	defer w.close()
	var embedded embeddedRecords
	record := search.Record{Text: -1}
	return l.eachSourceHit(func(r *hitlist.Reader, first bool) error {
		if first {
			if record.Text++; !r.Source.Embedded {
				file, err := l.open(r.Source)
				if err != nil {
					return err
				}
				w.open(file)
			}
		}
		record.Offset, record.Encoding, record.Shift = r.Hit.Offset, r.Hit.Encoding, r.Hit.Shift
		text := excerpt{offset: r.Hit.Offset}
		if r.Source.Embedded {
			if err := embedded.load(l.c, &record, r.Content(), r.Hit.Size); err != nil {
				return err
			}
		} else if err := w.fill(&text, r.Hit.Size); err != nil {
			return err
		} else if text.bytes != nil {
			record.SetBytes(text.bytes)
		} else {
			record.SetSection(io.NewSectionReader(w.file, r.Hit.Offset, r.Hit.Size))
		}
		return maker.Record(l.c.ctx, r.Source.Name, &record)
	})
}

// embeddedRecords makes the records in a hit list readable at any offset.
type embeddedRecords struct {
	short []byte
	long  *os.File
}

func (e *embeddedRecords) load(c *call, record *search.Record, content io.Reader, size int64) (err error) {
	if size <= windowSize {
		e.short = append(e.short[:0], make([]byte, size)...)
		record.SetBytes(e.short)
		_, err = io.ReadFull(content, e.short)
		return err
	}
	if e.long == nil {
		if e.long, err = c.tempFile(); err != nil {
			return err
		}
	}
	record.SetSection(io.NewSectionReader(e.long, 0, size))
	_, err = io.CopyN(io.NewOffsetWriter(e.long, 0), source.Stoppable(c.ctx, content), size)
	return err
}
