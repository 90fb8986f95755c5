package report

import (
	"cmp"
	"math"
	"slices"

	"github.com/pcover/pcover/internal/system/table"
)

const (
	// ceiling is the invariant that prunes all that can be pruned.
	ceiling = "exact"
	// enough is the fewest prunable markings with which a net counts in the mean. On many nets
	// only the target is pruned, and its share is all or nothing.
	enough = 10
)

// A precision is how near to the ceiling an invariant gets on one workload.
type precision struct {
	shared, possible int64 // markings that it and the ceiling prune; that the ceiling prunes
	// These hold its share on each net that has enough prunable markings, and on each that has fewer.
	many, few []float64
}

func (m comparison) precision(name string) (q precision) {
	for _, s := range m.searches {
		possible := s.of(ceiling).Pruned
		shared := possible - s.Beyond[ceiling][name]
		q.shared, q.possible = q.shared+shared, q.possible+possible
		if possible >= enough {
			q.many = append(q.many, float64(shared)/float64(possible))
		} else if possible > 0 {
			q.few = append(q.few, float64(shared)/float64(possible))
		}
	}
	return q
}

func (q precision) pooled() table.Cell {
	if q.possible == 0 {
		return absent()
	}
	return table.Percent(q.shared, q.possible)
}

func (q precision) mean() table.Cell { return meanCell(q.many) }

func (q precision) meanOnFew() table.Cell { return meanCell(q.few) }

func meanCell(shares []float64) table.Cell {
	if len(shares) == 0 {
		return table.Dash()
	}
	return percent(mean(shares))
}

func percent(share float64) table.Cell {
	const unit = 1e12
	return table.Percent(int64(math.Round(share*unit)), unit)
}

// bounds returns the ends of the interval of the mean.
func (q precision) bounds() (low, high table.Cell) {
	i, ok := bootstrap(q.many)
	if !ok {
		return table.Dash(), table.Dash()
	}
	return percent(i.low), percent(i.high)
}

func (e experiment) hasPrecision() bool {
	return len(e.shown) > 0 && slices.Contains(e.workloads[0].all, ceiling)
}

// byWorkload returns an invariant's precision on the workloads where a measure has a value,
// the worst first. If it has none, the one entry is empty.
func (e experiment) byWorkload(name string, measure func(precision) table.Cell) []precision {
	var all []precision
	for _, m := range e.workloads {
		if q := m.precision(name); measure(q).IsNumber() {
			all = append(all, q)
		}
	}
	if len(all) == 0 {
		return []precision{{}}
	}
	slices.SortStableFunc(all, func(a, b precision) int { return cmp.Compare(measure(a).Value, measure(b).Value) })
	return all
}

func (e experiment) worst(name string, measure func(precision) table.Cell) precision {
	return e.byWorkload(name, measure)[0]
}

// beats reports whether a is more precise than b on every workload: the interval of their mean
// difference, net by net, lies above 0, and a is not behind when pooled.
func (e experiment) beats(a, b string) bool {
	for _, m := range e.workloads {
		p, q := m.precision(a), m.precision(b)
		differences := make([]float64, len(p.many))
		for k := range differences {
			differences[k] = p.many[k] - q.many[k]
		}
		if p.shared < q.shared || !slices.ContainsFunc(differences, func(d float64) bool { return d > 0 }) {
			return false
		}
		if i, ok := bootstrap(differences); !ok || i.low <= 0 {
			return false
		}
	}
	return true
}
