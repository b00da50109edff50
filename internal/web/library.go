package web

import (
	"context"
	"fmt"
	"log"
	"slices"
	"sync"

	"sigma/areas"
	"sigma/internal/index"
)

// A library is the served names as one pass number, or none, opens them.
type library struct {
	store    *areas.Store
	patterns []areas.Name
	log      *log.Logger

	mu      sync.Mutex
	lists   [][]areas.File // by pattern; what catalog was made from
	catalog *catalog

	indexMu sync.Mutex
	indexes map[areas.Shelf]*index.Index // as last opened
	damaged sync.Once
}

func (s *Server) newLibrary(passnumber string) *library {
	from, logger := s.config.Areas, s.config.Log
	store := areas.New(areas.Config{
		Home: from.Home, Shared: from.Shared, User: from.User, Passnumber: passnumber,
		Damaged: func(err error) { logger.Printf("warning: %v", err) },
	})
	return &library{store: store, patterns: s.config.Patterns, log: logger, indexes: map[areas.Shelf]*index.Index{}}
}

// list goes through the shelf, because Store.Expand would look for a bare name on disk.
func (l *library) list(ctx context.Context, pattern areas.Name) (areas.Shelf, []areas.File, error) {
	if pattern.Kind != areas.Memo && pattern.Kind != areas.Shared {
		return areas.Shelf{}, nil, fmt.Errorf("%s: only named files in the MEMO or SIGMA area can be served; IMPORT stores others", pattern)
	}
	shelf, err := l.store.Shelf(pattern)
	if err != nil {
		return shelf, nil, err
	}
	files, err := shelf.Files(ctx, pattern.Path)
	return shelf, files, err
}

// current returns the served files as they are now.
func (l *library) current(ctx context.Context) (_ *catalog, err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	shelves, lists := make([]areas.Shelf, len(l.patterns)), make([][]areas.File, len(l.patterns))
	for i, pattern := range l.patterns {
		if shelves[i], lists[i], err = l.list(ctx, pattern); err != nil {
			return nil, err
		}
	}
	if l.catalog == nil || !slices.EqualFunc(lists, l.lists, sameFiles) {
		l.catalog = newCatalog(l, shelves, lists)
	}
	l.lists = lists
	return l.catalog, nil
}

// sameFiles is quick while nothing is written, for the store then gives the very same list.
func sameFiles(a, b []areas.File) bool {
	return len(a) > 0 && len(a) == len(b) && &a[0] == &b[0] || slices.Equal(a, b)
}

// plan asks a database's index what has to be read. If it cannot tell, all has to be.
func (l *library) plan(ctx context.Context, shelf areas.Shelf, files []areas.File, q index.Query) (plan index.Plan) {
	x, err := l.openIndex(ctx, shelf)
	if err == nil {
		plan, err = x.Plan(ctx, files, q)
	}
	if index.IsDamage(err) {
		l.damaged.Do(func() { l.log.Print("warning: the index is damaged, so the files are scanned; CHECK rebuilds it") })
	}
	if err != nil {
		return index.Plan{Scan: err.Error()}
	}
	return plan
}

func (l *library) openIndex(ctx context.Context, shelf areas.Shelf) (*index.Index, error) {
	l.indexMu.Lock()
	defer l.indexMu.Unlock()
	x, err := index.Open(ctx, shelf, l.indexes[shelf])
	if err == nil {
		l.indexes[shelf] = x
	}
	return x, err
}
