package randomwalk

import (
	"math/rand/v2"

	"github.com/pcover/pcover/internal/nets/cost"
)

// A style is how one walk chooses. No one style reaches everything: fair ones go deep in
// a protocol, and biased ones let tokens pile up.
type style struct {
	// tries is how many enabled transitions are drawn, of which the best is taken.
	tries int
	// bias, if not 0, ranks the transitions at random. Otherwise the least used is best.
	bias uint64
	// recent, if not 0, draws among so many that were enabled last.
	recent int
	// bulk fires a transition as often as it can, and spills now and then fires it less often.
	bulk, spills bool
}

func newStyle(random *rand.Rand) style {
	oneOf := func(values ...int) int { return values[random.IntN(len(values))] }
	s := style{
		tries:  oneOf(1, 2, 4, 4, 16),
		recent: oneOf(0, 0, 0, 2, 8),
		bulk:   random.IntN(2) == 0,
		spills: random.IntN(2) == 0,
	}
	if random.IntN(2) == 0 {
		s.bias = random.Uint64() | 1 // It is odd, so it is never 0.
	}
	return s
}

func (w *Walker) rank(t int32, s style) uint64 {
	if s.bias == 0 {
		return uint64(w.uses[t])
	}
	return hash(uint64(t), s.bias)
}

func hash(n, seed uint64) uint64 {
	n = (n + 1) * seed
	return (n ^ n>>29) * 0xbf58476d1ce4e5b9
}

// choose returns an enabled transition, if there is one, by tournament selection: it draws a few
// and takes the one of least rank. With 4 tries and no bias, that is the least used of four.
// A disabled one that it draws leaves the ready list, and does not count as a try.
func (w *Walker) choose(s style) (best int32, found bool) {
	for tries := 0; tries < min(s.tries, 2*len(w.ready)); {
		n := len(w.ready)
		if s.recent > 0 {
			n = min(n, s.recent)
		}
		last := len(w.ready) - 1
		i := last - w.random.IntN(n)
		t := w.ready[i]
		if w.state.Sleeps(t) {
			w.ready[i], w.ready = w.ready[last], w.ready[:last]
			continue
		}
		tries++
		w.meter.Work += cost.Arc
		if !found || w.rank(t, s) < w.rank(best, s) {
			best, found = t, true
		}
	}
	return best, found
}

// times returns how often to fire an enabled transition. It is 0 if that would overflow.
func (w *Walker) times(t int32, s style) int64 {
	const plenty = 1 << 40 // What can fire more often may fire for ever, and is left to pumping.
	most := w.state.Most(t)
	if !s.bulk || most > plenty {
		return min(most, 1)
	}
	if most > 1 && s.spills && w.random.IntN(4) == 0 {
		return 1 + w.random.Int64N(most)
	}
	return most
}
