package blaze

import "unicode/utf8"

// lastSingleUnit is the last character that takes one UTF-16 code unit.
const lastSingleUnit = 0xFFFF

// measure walks over characters until it has passed at least limit UTF-16 code units
// or the data ends, and returns the bytes and units passed. As Unicode recommends, the
// longest start of a sequence that is not completed counts as one replacement character.
func measure(data []byte, limit int) (size, units int) {
	for ; units < limit && size < len(data); units++ {
		rest := data[size:]
		r, n := utf8.DecodeRune(rest)
		if r > lastSingleUnit {
			units++
		}
		if r == utf8.RuneError {
			for n < len(rest) && !utf8.FullRune(rest[:n+1]) {
				n++
			}
		}
		size += n
	}
	return size, units
}
