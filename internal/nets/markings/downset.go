package markings

import (
	"slices"

	"github.com/pcover/pcover/petri"
)

// A Downset is the markings below some given ones, in a problem's terms: the start is
// among those, and a parametric place can always hold more.
type Downset struct {
	problem *petri.Problem
	marking [][]petri.Marking // by place: the given ones that mark it
	seen    map[string]bool
}

// NewDownset returns the markings that p starts above.
func NewDownset(p *petri.Problem) *Downset {
	return &Downset{p, make([][]petri.Marking, len(p.Places)), map[string]bool{}}
}

// Add adds all that is below m, and keeps m.
func (d *Downset) Add(m petri.Marking) {
	if key := string(AppendKey(nil, m)); !d.seen[key] {
		d.seen[key] = true
		for _, e := range m {
			d.marking[e.Place] = append(d.marking[e.Place], m)
		}
	}
}

// recent is the most markings that one look-up tries, so that it stays cheap.
const recent = 1000

// Contains reports whether m is in the set. In a large set it may miss that.
func (d *Downset) Contains(m petri.Marking) bool {
	if d.problem.StartsAbove(m) {
		return true
	}
	m = slices.DeleteFunc(slices.Clone(m), func(e petri.Entry) bool { return d.problem.IsParametric(e.Place) })
	rarest := slices.MinFunc(m, func(a, b petri.Entry) int { return len(d.marking[a.Place]) - len(d.marking[b.Place]) })
	candidates := d.marking[rarest.Place]
	return slices.ContainsFunc(candidates[max(0, len(candidates)-recent):], func(above petri.Marking) bool {
		return !slices.ContainsFunc(m, func(e petri.Entry) bool { return above.At(e.Place) < e.Tokens })
	})
}
