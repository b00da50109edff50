package sortcmd

import (
	"fmt"

	"sigma/charset"
	"sigma/internal/pattern"
	"sigma/internal/records"
	"sigma/internal/source"
)

// LookupOptions let the caller follow the reading of texts. Every field may be
// nil. The functions are called one at a time, with the index of a text.
type LookupOptions struct {
	// Progress is told how many more bytes have been read.
	Progress func(bytes int64)
	// Failed is told of a text that cannot be read. Without it, that is an error.
	Failed func(text int, err error)
	// Doubt is told when another encoding fits a text as well as the one used.
	Doubt func(text int, used, rival *charset.Encoding)
	// Invalid is told of invalid bytes in the records, at least once a text.
	Invalid func(text int, enc *charset.Encoding, offset int64)

	tuning source.Tuning
}

// note reports a chunk whose turn has come.
func (o *LookupOptions) note(c *source.Chunk) {
	if o.Progress != nil {
		o.Progress(int64(c.To - c.From))
	}
	if o.Doubt != nil && c.Rival != nil {
		o.Doubt(c.Text, c.Encoding, c.Rival)
	}
}

// A Layout says how texts are cut into records, and where their key is.
type Layout struct {
	Delimiters []string // patterns; none means lines
	Key        *Key     // nil is the whole record
}

// keyedJob prepares a job over the records of a layout.
func keyedJob[R any](layout Layout, o LookupOptions) (records.Job[R], *keySet, error) {
	job := records.Job[R]{Failed: o.Failed, Doubt: o.Doubt, Tuning: o.tuning}
	if o.Progress != nil {
		var reported int64
		job.Progress = func(done int64) {
			o.Progress(done - reported)
			reported = done
		}
	}
	for i, written := range layout.Delimiters {
		delimiter, err := pattern.Parse(fmt.Sprintf("delimiter D%d", i+1), written)
		if err != nil {
			return job, nil, err
		}
		job.Delimiters = append(job.Delimiters, delimiter)
	}
	var keys []*Key
	if layout.Key != nil {
		keys = append(keys, layout.Key)
	}
	set, err := newKeySet(keys)
	if err == nil {
		err = set.checkFields(nil)
	}
	return job, set, err
}

// noteInvalid reports a batch's first invalid byte, if offset is one.
func (o *LookupOptions) noteInvalid(b *records.Batch, offset int64) {
	if o.Invalid != nil && offset >= 0 {
		o.Invalid(b.Text, b.Encoding, offset)
	}
}
