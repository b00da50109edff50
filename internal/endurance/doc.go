// Package endurance holds only tests. They build sigma and treat it as the
// world does: they kill it, fill its disk, run several at once and damage its
// databases, and then look at what is left through its own commands.
//
// The defaults suit CI. For a longer run, or other random moments:
//
//	go test ./internal/endurance -kills 200 -flips 2000 -seed 7 -v
//
// The databases in testdata/databases/v1 stand for those that users have, so
// they are made again only while their format is unreleased:
//
//	go test ./internal/endurance -run Released -regenerate
package endurance
