package areas

import (
	"context"
	"errors"
	"strconv"
	"strings"
)

// Settings are kept in the MEMO area.
type Settings struct {
	// The number of files that each zone holds; at least 1.
	WorkDepth, LogDepth, IndexDepth int

	// BackupBytes bounds the backup zone in each of the two databases that one
	// writes to. The top file is kept even if it is larger.
	BackupBytes int64

	// Other holds the settings of other packages.
	Other map[string]string
}

const otherPrefix = "other."

func defaultSettings() Settings {
	return Settings{WorkDepth: 16, LogDepth: 16, IndexDepth: 16, BackupBytes: 1 << 30, Other: map[string]string{}}
}

func (s Settings) depth(zone Kind) int {
	return [...]int{s.WorkDepth, s.LogDepth, s.IndexDepth}[zone-Work]
}

// Settings returns the stored settings, or the defaults.
func (s *Store) Settings(ctx context.Context) (Settings, error) {
	set := defaultSettings()
	err := s.memo.view(ctx, func(t tables) (err error) {
		set, err = t.readSettings()
		return err
	})
	return set, err
}

func (t tables) readSettings() (Settings, error) {
	set := defaultSettings()
	err := t.approach(t.bucket(bucketSettings), nil).ForEach(func(key, sealed []byte) error {
		value, err := t.db.seal.openRecord(key, sealed)
		if err != nil {
			return err
		}
		switch name, value := string(key), string(value); name {
		case "work":
			set.WorkDepth, err = strconv.Atoi(value)
		case "log":
			set.LogDepth, err = strconv.Atoi(value)
		case "index":
			set.IndexDepth, err = strconv.Atoi(value)
		case "backup":
			set.BackupBytes, err = strconv.ParseInt(value, 10, 64)
		default:
			set.Other[strings.TrimPrefix(name, otherPrefix)] = value
		}
		return err
	})
	return set, err
}

// SetSettings stores all the settings and applies the new bounds to the MEMO
// area. The SIGMA area follows when it is next written.
func (s *Store) SetSettings(ctx context.Context, set Settings) error {
	if min(set.WorkDepth, set.LogDepth, set.IndexDepth) < 1 {
		return errors.New("a zone must hold at least one file")
	}
	if set.BackupBytes < 0 {
		return errors.New("the size of the backup zone cannot be negative")
	}
	values := map[string]string{
		"work":   strconv.Itoa(set.WorkDepth),
		"log":    strconv.Itoa(set.LogDepth),
		"index":  strconv.Itoa(set.IndexDepth),
		"backup": strconv.FormatInt(set.BackupBytes, 10),
	}
	for name, value := range set.Other {
		values[otherPrefix+name] = value
	}
	return s.memo.update(ctx, func(c *change) error {
		if err := c.tx.DeleteBucket([]byte(bucketSettings)); err != nil {
			return err
		}
		bucket, err := c.tx.CreateBucket([]byte(bucketSettings))
		if err != nil {
			return err
		}
		for name, value := range values {
			if err := c.put(bucket, []byte(name), []byte(value)); err != nil {
				return err
			}
		}
		c.settings = set
		return errors.Join(c.boundZone(Work), c.boundZone(Log), c.boundZone(Index))
	})
}
