package main

func kwicGroup(b *bench) {
	const keyword = "した"
	beside := func(flags ...string) func() []command {
		return func() []command {
			kwic := append([]string{"kwic", keyword, b.kwicText()}, flags...)
			return []command{b.sigma(kwic...), b.sigma("search", keyword, b.kwicText())}
		}
	}
	b.cost("In text order, against the search", 3, beside())
	b.cost("Sorted by the right context, against the search", 3, beside("--sort", "right"))
	b.cost("Sorted by the left context, against the search", 3, beside("--sort", "left"))
	b.cost("A sample of 100, against the search", 3, beside("--sample", "100"))
	b.memory("Memory, with the text as one record", 100, func() command {
		return b.sigma("kwic", "-d", "@@@@", keyword, b.kwicText())
	})
}

// kwicText returns the corpus in UTF-8. The default size gives 100 MB.
func (b *bench) kwicText() string { return b.repeated("kwic.txt", b.size()/4, b.corpusText) }
