package commands

import (
	"io"

	"sigma/internal/filter"
	"sigma/internal/hitlist"
)

// settings describes the filter for its hit list.
func (a *filterAction) settings() (settings []hitlist.Setting) {
	for _, stage := range a.stages {
		settings = append(settings, hitlist.Setting{Name: "condition", Value: stage.Condition})
	}
	if a.in.encoding != nil {
		settings = append(settings, hitlist.Setting{Name: "encoding", Value: a.in.encoding.Name()})
	}
	return settings
}

// addFiltered lists a record as an answer to the one question.
//
// A record of a marked text is no stretch of its file, so it goes in the list.
// If the file is protected it must not, and its row is listed instead.
func (w *hitWriter) addFiltered(in *input, record *filter.Record, marked bool) (err error) {
	if in != w.last {
		if _, protected := in.file.Reference(); marked && !protected {
			w.last, w.embedded = in, true
			err = w.list.Source(hitlist.Source{Name: in.Name, Embedded: true})
		} else {
			err = w.beginSource(in)
		}
		if err != nil {
			return err
		}
	}
	text, shift := record.Bytes()
	hit := hitlist.Hit{Encoding: record.Encoding, Shift: shift, Questions: []int{0}}
	hit.Offset, hit.Size = record.Place()
	var content io.Reader
	if w.embedded {
		w.content.Reset(text)
		hit.Size, content = int64(len(text)), &w.content
	}
	return w.list.Hit(hit, content)
}
