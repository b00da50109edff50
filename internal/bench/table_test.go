package main

import (
	"testing"
	"time"
)

func TestRaceRowTakesTheFastestPeerWithTheSameAnswer(t *testing.T) {
	commands := []command{{Args: []string{"sigma"}}, {Args: []string{"slow"}}, {Args: []string{"wrong"}}, {Args: []string{"good"}}}
	r := raceRow("case", 3, commands, []outcome{
		{Time: time.Second}, {Time: 20 * time.Second, CutOff: true}, {Time: 1, Failure: "failed"}, {Time: 2 * time.Second},
	})
	if r.figure != "2.00×" || !r.missed || r.beside != "slow cut off at 20.00 s, wrong failed, good 2.00 s" {
		t.Errorf("got %+v", r)
	}
}

func TestFillPlace(t *testing.T) {
	got, err := fillPlace("a\n<!-- bench:x -->old<!-- /bench:x -->\nb", "x", "new\n")
	if want := "a\n<!-- bench:x -->\n\nnew\n\n<!-- /bench:x -->\nb"; err != nil || got != want {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
	if _, err := fillPlace("no marks", "x", ""); err == nil {
		t.Error("a page without marks was accepted")
	}
}
