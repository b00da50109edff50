package formula

// A Set is the formulas of one search, in order. Each is a question.
type Set struct {
	keywords  int
	nodes     []node
	questions []question
}

type question struct {
	root    int32
	counts  bool // it mentions an A, so it is asked of each item
	answers bool // it mentions a Z, so it must wait for the end of the record
}

// NewSet returns an empty set, for a search with so many keywords.
func NewSet(keywords int) *Set { return &Set{keywords: keywords} }

// Add reads the next formula. What names it in errors, which are of type
// *syntax.Error and leave the set as it was.
func (s *Set) Add(what, text string) error {
	before := len(s.nodes)
	p := parser{set: s, what: what, text: text}
	p.question.root = p.disjunction()
	if p.accept(")") {
		p.fail(p.at-1, "this ) closes nothing")
	} else if p.at < len(text) {
		p.fail(p.at, "an operator must come here: . , + - * / = <> < <= > >=")
	}
	if p.err != nil {
		s.nodes = s.nodes[:before]
		return p.err
	}
	s.nodes[p.question.root].parent = ^int32(len(s.questions))
	s.questions = append(s.questions, p.question)
	return nil
}

// Len returns the number of questions.
func (s *Set) Len() int { return len(s.questions) }
