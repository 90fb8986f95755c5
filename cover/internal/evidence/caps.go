package evidence

import (
	"iter"
	"slices"

	"github.com/pcover/pcover/petri/proof"
)

// Caps yields each bound that a certificate puts on a single place.
func Caps(c *proof.Certificate) iter.Seq2[int, int64] {
	return func(yield func(place int, tokens int64) bool) {
		more := true // Once yield has returned false, it must not be called again.
		// If k tokens in one place are uncoverable, the place holds at most k − 1.
		markings := slices.Clip(c.Basis)
		for _, s := range c.Subnets {
			markings = append(markings, s.Refuted()...)
		}
		for _, b := range markings {
			more = more && (len(b) > 1 || yield(b[0].Place, b[0].Tokens-1))
		}
		// A cut bounds each of its places, as the others cannot be negative.
		for _, cut := range c.Cuts {
			for _, e := range cut.Weights {
				more = more && yield(e.Place, cut.Bound/e.Tokens)
			}
		}
		// In a cover, the bound of a place is its highest count.
		for _, cover := range c.Covers {
			most := map[int]int64{}
			for _, m := range cover.Markings {
				for _, e := range m {
					most[e.Place] = max(most[e.Place], e.Tokens)
				}
			}
			for _, place := range cover.Places {
				more = more && yield(place, most[place])
			}
		}
	}
}
