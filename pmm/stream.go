package pmm

import "io"

// Find reads r to its end and calls found for every match, in the order of
// [Scanner.Scan], with offsets from the start of r. It holds only a small part
// of the text at a time. An error from found ends it.
func (m *Machine) Find(r io.Reader, found func(Match) error) error {
	const behind = 32 // bytes kept for the guards
	buf := make([]byte, 0, m.largestBlock()+m.reach+2*behind)
	s := m.NewScanner()
	var w Window
	for base := 0; ; {
		n, err := io.ReadFull(r, buf[len(buf):cap(buf)])
		if err != nil && err != io.EOF && err != io.ErrUnexpectedEOF {
			return err
		}
		buf = buf[:len(buf)+n]
		last := err != nil
		if w.Text, w.To = buf, len(buf); !last {
			w.To -= m.reach
		}
		for batch := range s.Scan(w) {
			for _, match := range batch {
				if err := found(Match{base + match.Start, base + match.End, match.Pattern}); err != nil {
					return err
				}
			}
		}
		if last {
			return nil
		}
		drop, shift := m.enc.Sync(buf, w.Shift, w.To-behind)
		buf = buf[:copy(buf, buf[drop:])]
		base, w.From, w.Shift = base+drop, w.To-drop, shift
	}
}
