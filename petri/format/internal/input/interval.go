package input

import "strings"

// AllowsNoDelay reports whether a time interval holds 0. It is written as in Tina, such
// as "[0,5]" or "[0,w[", or as in TAPAAL, such as "[0,inf)".
//
// If all the intervals of a net hold 0, every run of the untimed net can be fired at
// the time 0. So they change no reachable marking, and can be left out.
func AllowsNoDelay(interval string) bool {
	rest, fromZero := strings.CutPrefix(interval, "[0,")
	if !fromZero || rest == "" {
		return false
	}
	upper, bracket := rest[:len(rest)-1], rest[len(rest)-1]
	switch bracket {
	case ']':
		return IsNumber(upper)
	case '[', ')':
		isPositive := IsNumber(upper) && strings.Trim(upper, "0") != ""
		return isPositive || upper == "w" || upper == "inf"
	}
	return false
}
