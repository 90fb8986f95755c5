package markings

import (
	"encoding/binary"

	"github.com/pcover/pcover/petri"
)

// AppendKey appends bytes that differ for different markings. Keys may be joined.
func AppendKey(key []byte, m petri.Marking) []byte {
	key = binary.AppendVarint(key, int64(len(m)))
	for _, e := range m {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(e.Place)), e.Tokens)
	}
	return key
}

// FromKey returns the marking of a key.
func FromKey(key string) petri.Marking {
	rest := []byte(key)
	next := func() int64 {
		n, size := binary.Varint(rest)
		rest = rest[size:]
		return n
	}
	m := make(petri.Marking, next())
	for i := range m {
		m[i] = petri.Entry{Place: int(next()), Tokens: next()}
	}
	return m
}
