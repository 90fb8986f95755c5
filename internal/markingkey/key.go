// Package markingkey turns markings into keys for maps.
package markingkey

import (
	"encoding/binary"

	"github.com/pcover/pcover/petri"
)

// Append appends bytes that differ for different markings. Keys may be joined.
func Append(key []byte, m petri.Marking) []byte {
	key = binary.AppendVarint(key, int64(len(m)))
	for _, e := range m {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(e.Place)), e.Tokens)
	}
	return key
}
