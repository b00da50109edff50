package charset

import (
	"bytes"
	"testing"
)

// The second time a Converter meets a character, it goes by its directTable.
func TestConverterRepeatsItself(t *testing.T) {
	var c Converter
	for _, tt := range []struct {
		from, to   *Encoding
		text, want string
		invalid    int64
	}{
		{UTF8, EUCJP, "a猫ｱ\n", "a\xc7\xad\x8e\xb1\n", -1},
		{UTF8, EUCJP, "かか\u3099か", "\xa4\xab\xa4\xac\xa4\xab", -1},
		{UTF8, ShiftJIS, "猫ｱ〜", "\x94L\xb1\x81\x60", -1},
		{UTF8, ShiftJIS, "猫\xe7\x8c+", "\x94L\xe7\x8c+", 3},
		{ShiftJIS, EUCJP, "\x94L\x81\x60\xb1\x83A", "\xc7\xad\xa1\xc1\x8e\xb1\xa5\xa2", -1},
		{UTF8, ISO2022JP, "a猫かか\u3099b猫", "a\x1b$BG-$+$,\x1b(Bb\x1b$BG-\x1b(B", -1},
		{EUCJP, ShiftJIS, "\xc7\xad\x8e\xb1\xc7", "\x94L\xb1\xc7", 4},
	} {
		for round := range 2 {
			var out bytes.Buffer
			c.Reset(&out, tt.from, tt.to)
			c.Write([]byte(tt.text))
			if err := c.Close(); err != nil || out.String() != tt.want || c.Invalid() != tt.invalid {
				t.Errorf("%q to %s, round %d: %q, invalid at %d, %v", tt.text, tt.to.name, round, &out, c.Invalid(), err)
			}
		}
	}
}
