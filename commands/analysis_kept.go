package commands

import (
	"fmt"

	"sigma/internal/words"
)

// forgetAnalyses drops the kept words of deleted texts.
func (c *call) forgetAnalyses() error {
	for _, name := range ownAreas() {
		shelf, err := c.store.Shelf(name)
		if err == nil {
			err = words.Forget(c.ctx, shelf)
		}
		if err != nil {
			return fmt.Errorf("the words of deleted texts may still be kept: %w", err)
		}
	}
	return nil
}

// dropDamagedAnalyses leaves whatever stops it for the check of the databases to report.
func (c *call) dropDamagedAnalyses() {
	for _, name := range ownAreas() {
		if shelf, err := c.store.Shelf(name); err == nil {
			if n, err := words.DropDamaged(c.ctx, shelf); n > 0 && err == nil {
				c.warn("damaged word analyses dropped: %d; they are made again when needed", n)
			}
		}
	}
}
