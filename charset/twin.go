package charset

// twins holds the characters that JIS and Windows read from one and the same
// code, the JIS reading first.
var twins = [...][2]rune{
	{'\u301C', '\uFF5E'}, // wave dash, full-width tilde
	{'\u2212', '\uFF0D'}, // minus, full-width hyphen
	{'\u2016', '\u2225'}, // double vertical line, parallel to
	{'\u2014', '\u2015'}, // em dash, horizontal bar
	{'\u00A2', '\uFFE0'}, // cent
	{'\u00A3', '\uFFE1'}, // pound
	{'\u00AC', '\uFFE2'}, // not
}

// Twin returns r's partner among the characters on which JIS and Windows
// disagree (〜～ −－ ‖∥ —― ¢￠ £￡ ¬￢), or 0.
func Twin(r rune) rune {
	for _, pair := range &twins {
		switch r {
		case pair[0]:
			return pair[1]
		case pair[1]:
			return pair[0]
		}
	}
	return 0
}

// jisSpelling turns the Windows reading of a JIS X 0208 code into the one used
// for EUC-JP and ISO-2022-JP.
//
// Shift_JIS files come from Windows, but those two from Unix and mail, where
// iconv made them and will read them again. Following it keeps a round trip
// exact, and keeps the wave dash apart from JIS X 0212's tilde. For that reason
// the dash stays U+2015, as in iconv, although the standard says U+2014.
func jisSpelling(r rune) rune {
	for _, pair := range &twins {
		if r == pair[1] && r != '\u2015' {
			return pair[0]
		}
	}
	return r
}
