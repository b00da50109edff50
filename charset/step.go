package charset

// A State is a state of an encoding's byte automaton; all are below 32.
// State(s) is the state between two units in shift s.
type State uint8

// A Role is what a byte does in its text.
type Role uint8

const (
	// First begins a unit. If a code was unfinished, that code is invalid.
	First Role = iota
	// Later continues a code.
	Later
	// Shifting is part of a shift code that is well-formed so far.
	Shifting
	// Broken is an ESC that cuts a code or a shift code short. It begins a
	// shift code, and must end every match in progress.
	Broken
)

// The states inside a code, in all but ISO-2022-JP.
const (
	wantTrail     State = 1 + iota
	wantTwoTrails       // EUC-JP, after 8F
	wantLead            // GB18030, after a lead byte and a digit
	wantDigit           // GB18030, before the fourth byte
)

// Step reads byte b in state st and returns the next state and b's role.
//
// It finds the same boundaries as [Encoding.Decode], with two exceptions that
// keep the automaton small: in UTF-8 every continuation byte is Later, valid or
// not, and in UTF-16 each half of a surrogate pair has a First byte.
func (e *Encoding) Step(st State, b byte) (State, Role) {
	switch e.form {
	case formUTF8:
		if b&0xC0 == 0x80 {
			return 0, Later
		}
		return 0, First
	case formUTF16LE, formUTF16BE:
		if st == wantTrail {
			return 0, Later
		}
		return wantTrail, First
	case formJIS:
		return stepJIS(st, b)
	}
	switch {
	case st == wantTrail && e.trail.has(b), st == wantDigit && isDigit(b):
		return 0, Later
	case st == wantTwoTrails && e.trail.has(b):
		return wantTrail, Later
	case st == wantTrail && e.form == formGB18030 && isDigit(b):
		return wantLead, Later
	case st == wantLead && e.lead.has(b):
		return wantDigit, Later
	case b == eucShift3 && e.form == formEUC:
		return wantTwoTrails, First
	case e.lead.has(b):
		return wantTrail, First
	}
	return 0, First
}
