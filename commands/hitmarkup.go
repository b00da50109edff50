package commands

import (
	"fmt"
	"strings"

	"sigma/charset"
	"sigma/internal/hitlist"
)

// cutMarkup takes any markupPlace off a place.
func cutMarkup(place string) (kind, encoding, rest string) {
	if words := strings.SplitN(place, " ", 4); len(words) == 4 && words[0] == "markup" {
		return words[1], words[2], words[3]
	}
	return "", "", place
}

// open returns the text that a source's offsets count in. The reading text of
// a search with --markup is made again, and lasts until the next open.
func (l *hitList) open(source *hitlist.Source) (sizedReader, error) {
	file, err := l.find(source)
	if err != nil {
		return nil, err
	}
	r, err := file.Open(l.c.ctx)
	kindName, encodingName, _ := cutMarkup(source.Place)
	if err != nil || kindName == "" {
		return r, err
	}
	defer r.Close()
	kind, err := markupKind(kindName)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", l.file, err)
	}
	encoding, err := charset.Lookup(encodingName)
	if err == nil && l.shelf == nil {
		l.shelf, err = l.c.newShelf()
	}
	if err != nil {
		return nil, err
	}
	l.shelf.end = 0
	text, _, err := l.shelf.add(r, kind, encoding)
	return text, err
}
