//go:build !linux

package disk

import (
	"errors"
	"io/fs"
	"os"
)

// createUnnamed returns nil: only Linux has files that get their name later.
func createUnnamed(string, fs.FileMode) *os.File { return nil }

func giveName(*os.File, string) error { return errors.ErrUnsupported }
