// Package disk does what package areas needs of the operating system: cheap
// reading, walking folders, locking, and replacing a file in one step.
package disk

import (
	"context"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
)

// An Entry is a regular file found by Walk, or something that could not be read.
type Entry struct {
	Path    string
	Size    int64
	ModTime int64 // Unix nanoseconds
	Err     error
}

// A node is an entry of a folder. A subfolder has its own nodes.
type node struct {
	Entry
	isFolder bool
	children []node
}

// A trail is the chain of folders from one being read up to the root.
type trail struct {
	id     identity
	parent *trail
}

func (t *trail) holds(id identity) bool {
	for ; t != nil; t = t.parent {
		if t.id.same(id) {
			return true
		}
	}
	return false
}

type job struct {
	folder *node
	above  *trail
}

// A walker shares folders out among goroutines.
type walker struct {
	mu      sync.Mutex
	changed sync.Cond
	jobs    []job
	busy    int
	nodes   int
}

// Walk finds the regular files below root, using all cores, and returns them
// in name order. It follows symbolic links, except those that lead back to a
// folder it is inside of. The only error is that of ctx.
func Walk(ctx context.Context, root string) ([]Entry, error) {
	top := node{Entry: Entry{Path: root}, isFolder: true}
	w := &walker{jobs: []job{{folder: &top}}}
	w.changed.L = &w.mu
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), 16) - 1 {
		workers.Go(func() { w.work(ctx) })
	}
	w.work(ctx)
	workers.Wait()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return top.flatten(make([]Entry, 0, w.nodes)), nil
}

func (w *walker) work(ctx context.Context) {
	scratch := make([]byte, 32<<10)
	for {
		j, ok := w.take()
		if !ok {
			return
		}
		var id identity
		if ctx.Err() == nil {
			id, j.folder.children, j.folder.Err = readFolder(j.folder.Path, j.above, scratch)
		}
		slices.SortFunc(j.folder.children, func(a, b node) int { return strings.Compare(a.Path, b.Path) })
		w.finish(j.folder, &trail{id, j.above})
	}
}

// take waits for a job; there is none once all workers are idle.
func (w *walker) take() (job, bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for len(w.jobs) == 0 {
		if w.busy == 0 {
			return job{}, false
		}
		w.changed.Wait()
	}
	j := w.jobs[len(w.jobs)-1]
	w.jobs = w.jobs[:len(w.jobs)-1]
	w.busy++
	return j, true
}

func (w *walker) finish(folder *node, path *trail) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for i := range folder.children {
		if child := &folder.children[i]; child.isFolder {
			w.jobs = append(w.jobs, job{child, path})
		}
	}
	w.nodes += len(folder.children)
	w.busy--
	w.changed.Broadcast()
}

func (n *node) flatten(list []Entry) []Entry {
	if !n.isFolder || n.Err != nil {
		list = append(list, n.Entry)
	}
	for i := range n.children {
		list = n.children[i].flatten(list)
	}
	return list
}

// withSeparator prepares a folder's path for appending names. Unlike
// filepath.Join it keeps "link/..", which cleaning would send elsewhere.
func withSeparator(folder string) string {
	if folder == "" || os.IsPathSeparator(folder[len(folder)-1]) {
		return folder
	}
	return folder + string(os.PathSeparator)
}
