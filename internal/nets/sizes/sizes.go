// Package sizes has the limits on a net that is read, from a file or from a plugin.
// The limit on bytes is text.MaxSize.
package sizes

import "fmt"

// These are the limits that docs/formats.md states.
const (
	MaxPlaces      = 2_000_000
	MaxTransitions = 4_000_000
	MaxTargets     = 1_000_000
	MaxNameLength  = 4096
	MaxCounters    = 100 // Each costs a pass over the net.
	MaxNesting     = 200
)

// Admit checks one more place or transition against the limits, where there are count already.
func Admit(kind, name string, count, limit int) error {
	switch {
	case name == "":
		return fmt.Errorf("a %s has no name", kind)
	case len(name) > MaxNameLength:
		return fmt.Errorf("the name of a %s is longer than the limit of %d bytes", kind, MaxNameLength)
	case count >= limit:
		return fmt.Errorf("the net has more than the limit of %d %ss", limit, kind)
	}
	return nil
}
