package main

import "time"

func lookupGroup(b *bench) {
	if !present(edictPath, "edict") {
		return
	}
	lookup := func(args ...string) command {
		return b.sigma(append([]string{"lookup", "--table", edictPath, "-K", ";to= "}, args...)...)
	}
	word := func() string { return b.listFile("word.txt", func() []string { return []string{"子猫"} }) }
	b.within("All of EDICT, one word", time.Second, func() command { return lookup(word()) })
	b.within("All of EDICT, --longest in one word", time.Second, func() command { return lookup("--longest", word()) })
	b.within("All of EDICT, 10000 words", time.Second, func() command { return lookup(b.keywords(10000)) })

	// Nearly every character starts a word, so a tenth of the size is much work.
	b.memory("Memory, --longest with all of EDICT", 300, func() command {
		return lookup("--longest", b.repeated("running.txt", b.size()/10, b.corpusText))
	})
}
