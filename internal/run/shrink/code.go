package shrink

import (
	"github.com/bytesmith-fuzz/bytesmith/generators"
	"github.com/bytesmith-fuzz/bytesmith/internal/notation/listing"
)

// A code is a case, seen as a listing.
type code struct {
	kit *generators.Kit
	generators.Case
}

// listing returns an empty one if the case does not decode.
func (c code) listing() (l *listing.Listing) {
	defer survive()
	l = &listing.Listing{}
	if m, err := c.kit.Decode(c.Data, c.Dialect, nil); err == nil && c.kit.Language != nil {
		l = c.kit.Language.Read(m)
	}
	return l
}

// edited returns the file after a change to its listing, or nil if that gives no file.
func (c code) edited(change func(*listing.Listing)) []byte {
	defer survive()
	l := c.listing()
	change(l)
	m, err := c.kit.Language.Assemble(l)
	if err != nil {
		return nil
	}
	data, _ := m.Encode()
	return data
}
