package commands

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"

	"sigma/areas"
	"sigma/charset"
	"sigma/internal/hitlist"
)

// allQuestions selects the records that answer any question.
const allQuestions = -1

// A hitList is a stored hit list, ready to be read any number of times.
type hitList struct {
	c      *call
	file   areas.File
	pins   []areas.File
	header hitlist.Header
	shelf  *shelf // for the reading text of one source at a time
}

func (c *call) openHitList(name areas.Name) (*hitList, error) {
	file, err := c.store.Find(c.ctx, name)
	if errors.Is(err, fs.ErrNotExist) && name.Kind == areas.Index {
		return nil, fmt.Errorf("there is no hit list %s; SEARCH leaves one in the shell, or with --keep", name)
	}
	if err != nil {
		return nil, err
	}
	l := &hitList{c: c, file: file}
	if file.Pinnable() {
		if l.pins, err = file.Pins(c.ctx); err != nil {
			return nil, err
		}
	}
	return l, l.read(func(r *hitlist.Reader) error { l.header = r.Header; return nil })
}

func (l *hitList) read(use func(*hitlist.Reader) error) error {
	f, err := l.file.Open(l.c.ctx)
	if err != nil {
		return err
	}
	defer f.Close()
	r, err := hitlist.NewReader(f)
	if err == nil {
		err = use(r)
	}
	if errors.Is(err, hitlist.ErrDamaged) {
		return fmt.Errorf("%s: %w", l.file, err)
	}
	return err
}

// eachHit calls visit at each hit that answers the question, counted from 0.
func (l *hitList) eachHit(question int, visit func(*hitlist.Reader) error) error {
	return l.read(func(r *hitlist.Reader) error {
		for {
			err := r.Next()
			if err == io.EOF {
				return nil
			}
			if err == nil && (question == allQuestions || slices.Contains(r.Hit.Questions, question)) {
				err = visit(r)
			}
			if err != nil {
				return err
			}
		}
	})
}

// find returns the text that a source, not embedded, was when it was searched.
func (l *hitList) find(source *hitlist.Source) (areas.File, error) {
	_, _, place := cutMarkup(source.Place)
	var mark areas.Fingerprint
	if _, err := fmt.Sscanf(place, externalPlace, &mark.Size, &mark.ModTime, &mark.Path); err == nil {
		file, err := mark.File()
		if _, unreadable := errors.AsType[*fs.PathError](err); err != nil && !unreadable {
			err = fmt.Errorf("%s is not as it was when it was searched; search it again", source.Name)
		}
		return file, err
	}
	var reference string
	if _, err := fmt.Sscanf(place, sealedPlace, &reference); err == nil {
		return l.c.store.Follow(reference)
	}
	var pin uint
	if _, err := fmt.Sscanf(place, pinnedPlace, &pin); err != nil || pin >= uint(len(l.pins)) {
		return areas.File{}, fmt.Errorf("%s does not hold the text of %s; a hit list works only in the MEMO area that made it", l.file, source.Name)
	}
	return l.pins[pin], nil
}

// A hitSurvey is what must be known about some hits before any is written.
type hitSurvey struct {
	count int64
	// inputs are the sources. One whose records were all ASCII has no Encoding yet.
	inputs []*input
}

// survey counts the hits of a question and makes sure that their sources are unchanged.
func (l *hitList) survey(question int) (hitSurvey, error) {
	var s hitSurvey
	var last *hitlist.Source
	var in *input
	told := l.toldEncoding()
	err := l.eachHit(question, func(r *hitlist.Reader) error {
		if r.Source != last {
			last, in = r.Source, &input{}
			in.Encoding = charset.UTF8
			if !last.Embedded {
				file, err := l.find(last)
				if err != nil {
					return err
				}
				in = l.c.newInput(file, told)
				if kind, _, _ := cutMarkup(last.Place); kind != "" {
					in.Encoding = charset.UTF8
				}
			}
			s.inputs = append(s.inputs, in)
		}
		if r.Hit.Encoding != charset.UTF8 {
			in.Encoding = r.Hit.Encoding
		}
		s.count++
		return nil
	})
	return s, err
}

// toldEncoding returns the search's --encoding, or nil.
func (l *hitList) toldEncoding() *charset.Encoding {
	for _, setting := range l.header.Settings {
		if setting.Name == "encoding" {
			encoding, _ := charset.Lookup(setting.Value) // one that is unknown here is detected instead
			return encoding
		}
	}
	return nil
}

// eachRecord calls visit with the text of each hit that answers the question.
func (l *hitList) eachRecord(question int, visit func(excerpt) error) error {
	var last *hitlist.Source
	var w window
	defer w.close()
	return l.eachHit(question, func(r *hitlist.Reader) (err error) {
		text := excerpt{file: r.Source.Name, offset: r.Hit.Offset, encoding: r.Hit.Encoding, shift: r.Hit.Shift}
		if r.Source.Embedded {
			text.Reader = r.Content()
			return visit(text)
		}
		if r.Source != last {
			last = r.Source
			file, err := l.open(last)
			if err != nil {
				return err
			}
			w.open(file)
		}
		if err := w.fill(&text, r.Hit.Size); err != nil {
			return err
		}
		return visit(text)
	})
}
