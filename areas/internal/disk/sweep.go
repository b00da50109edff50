package disk

import (
	"os"
	"path/filepath"
	"regexp"
	"sync"
	"time"
)

// draftPatience covers the moments in which a live draft is not locked: just
// after it is created, and between Finish and Commit.
const draftPatience = time.Hour

var (
	swept     sync.Map // folders; reading a large one for each output would be slow
	draftForm = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`^\.[0-9a-f]{16}` + regexp.QuoteMeta(draftSuffix) + `$`)
	})
)

// SweepDrafts removes the drafts that killed processes left in a folder. It
// looks at each folder once in the life of a process.
func SweepDrafts(folder string) {
	if _, done := swept.LoadOrStore(folder, true); done {
		return
	}
	entries, _ := os.ReadDir(folder)
	for _, e := range entries {
		if filepath.Ext(e.Name()) != draftSuffix || !draftForm().MatchString(e.Name()) {
			continue
		}
		if info, err := e.Info(); err == nil && info.Mode().IsRegular() && time.Since(info.ModTime()) > draftPatience {
			removeUnlocked(filepath.Join(folder, e.Name()))
		}
	}
}

func removeUnlocked(path string) {
	f, err := os.OpenFile(path, os.O_RDWR, 0)
	if err != nil {
		return
	}
	free, _ := TryLock(f)
	_ = f.Close() // Windows does not remove an open file
	if free {
		_ = os.Remove(path)
	}
}
