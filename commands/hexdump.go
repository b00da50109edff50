package commands

import (
	"bufio"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"sigma/areas"
)

func hexdumpCommand() command {
	return command{
		name: "HEXDUMP", shortest: "HEX",
		summary: "show the bytes of a file",
		help: `Each line has an offset, sixteen bytes in hexadecimal, and those of them that
are ASCII characters. Use --skip to look at the offset that a warning names.`,
		examples: []string{"HEXDUMP W", "HEXDUMP old.txt --skip 0x400 --length 64"},
		new:      func() action { return &hexdumpAction{length: math.MaxInt64} },
	}
}

type hexdumpAction struct {
	file         areas.Name
	skip, length int64
}

func (a *hexdumpAction) params() []param {
	return []param{
		{into: fileName(&a.file), operand: true, required: true, value: "FILE", help: "what to show",
			prompt: "FILE:=", check: exists},
		{into: decimalOrHex(&a.skip), flag: "skip", value: "N", help: "start at this offset"},
		{into: decimalOrHex(&a.length), flag: "length", value: "N", help: "show at most so many bytes"},
	}
}

func decimalOrHex(field *int64) target {
	return target{set: func(value string) error {
		base := 10
		digits, isHex := strings.CutPrefix(fold(value), "0X")
		if isHex {
			base = 16
		}
		n, err := strconv.ParseUint(digits, base, 63)
		if err != nil {
			return fmt.Errorf("%q is not a number of bytes, such as 1024 or 0x400", value)
		}
		*field = int64(n)
		return nil
	}}
}

func (a *hexdumpAction) run(c *call) error {
	file, err := c.store.Find(c.ctx, a.file)
	if err != nil {
		return err
	}
	r, err := file.Open(c.ctx)
	if err != nil {
		return err
	}
	defer r.Close()
	var rest io.Reader = r
	if r.Size() >= 0 {
		rest = io.NewSectionReader(r, a.skip, max(r.Size()-a.skip, 0))
	} else if _, err := io.CopyN(io.Discard, r, a.skip); err != nil && err != io.EOF {
		return err
	}
	in := bufio.NewReaderSize(io.LimitReader(rest, a.length), 64<<10)
	var row [16]byte
	var line []byte
	for offset := a.skip; ; offset += int64(len(row)) {
		n, err := io.ReadFull(in, row[:])
		if n > 0 {
			line = appendHexRow(line[:0], offset, row[:n])
			if _, err := c.stdout.Write(line); err != nil {
				return err
			}
		}
		if err == io.EOF || err == io.ErrUnexpectedEOF {
			return nil
		} else if err != nil {
			return err
		}
	}
}

func appendHexRow(line []byte, offset int64, row []byte) []byte {
	const digits = "0123456789abcdef"
	line = fmt.Appendf(line, "%08x", offset)
	for i := range 16 {
		if i%8 == 0 {
			line = append(line, ' ')
		}
		if i < len(row) {
			line = append(line, ' ', digits[row[i]>>4], digits[row[i]&15])
		} else {
			line = append(line, "   "...)
		}
	}
	line = append(line, "  |"...)
	for _, b := range row {
		if b < ' ' || b > '~' {
			b = '.'
		}
		line = append(line, b)
	}
	return append(line, "|\n"...)
}
