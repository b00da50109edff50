package areas_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"sigma/areas"
)

// Overwriting a file puts the old text on top of the backup zone.
func Example() {
	check := func(err error) {
		if err != nil {
			log.Fatal(err)
		}
	}
	home, err := os.MkdirTemp("", "sigma")
	check(err)
	defer os.RemoveAll(home)
	ctx := context.Background()
	store := areas.New(areas.Config{Home: home, Stdout: os.Stdout})
	defer store.Release()

	name, err := areas.ParseName("NOTES")
	check(err)
	for _, line := range []string{"first draft", "second draft"} {
		w, err := store.Create(ctx, name, areas.WriteOptions{})
		check(err)
		fmt.Fprintln(w, line) // Commit reports a failed write
		check(w.Commit())
	}

	old, err := store.Find(ctx, areas.Name{Kind: areas.Backup, Depth: 1})
	check(err)
	fmt.Printf("%s was %s: ", old, old.Origin())
	check(store.Copy(ctx, old, areas.Name{Kind: areas.Terminal}))
	// Output: B was NOTES: first draft
}
