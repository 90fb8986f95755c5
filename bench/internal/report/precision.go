package report

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"github.com/pcover/pcover/bench/internal/stats"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
)

const (
	// ceiling is the invariant that prunes all that can be pruned.
	ceiling = "exact"
	// enough is the fewest prunable markings with which an instance counts in the mean. On many,
	// only the target is pruned, and its share is all or nothing.
	enough = 10
)

// A precision is how near to the ceiling an invariant gets on one workload.
type precision struct {
	shared, possible int64 // markings that it and the ceiling prune; that the ceiling prunes
	// instances have enough prunable markings, and byFamily holds its share on each of them.
	instances []*instance
	byFamily  map[string][]float64
	// few holds its share on each instance that has fewer, and all on those of both kinds.
	few, all []float64
}

func (q *precision) add(i *instance, shared, possible int64) {
	q.shared += shared
	q.possible += possible
	if possible == 0 {
		return
	}
	share := float64(shared) / float64(possible)
	q.all = append(q.all, share)
	if possible < enough {
		q.few = append(q.few, share)
		return
	}
	q.instances = append(q.instances, i)
	q.byFamily[i.family] = append(q.byFamily[i.family], share)
}

func (m comparison) precision(name string) precision {
	q := precision{byFamily: map[string][]float64{}}
	for _, s := range m.searches {
		possible := s.of(ceiling).Pruned
		q.add(s.instance, possible-s.Beyond[ceiling][name], possible)
	}
	return q
}

// deepest keeps the searches that go furthest, so that all depths are compared on the same instances.
// It keeps none unless they have two depths or more.
func (m comparison) deepest() comparison {
	m.searches = only(m.searches, func(s search) bool {
		return !slices.ContainsFunc(s.Depths, func(depth engine.Depth) bool { return depth.Uncoverable < enough })
	})
	most := 2
	for _, s := range m.searches {
		most = max(most, len(s.Depths))
	}
	m.searches = only(m.searches, func(s search) bool { return len(s.Depths) == most })
	return m
}

// precisionAt is the precision up to the kth depth, which all the searches have.
func (m comparison) precisionAt(k int, name string) precision {
	q := precision{byFamily: map[string][]float64{}}
	for _, s := range m.searches {
		q.add(s.instance, s.Depths[k].Shared[name], s.Depths[k].Uncoverable)
	}
	return q
}

// familyMeans has one number for each family, so that a large family weighs no more than a small one.
func (q precision) familyMeans() []float64 {
	return each(slices.Sorted(maps.Keys(q.byFamily)), func(family string) float64 { return stats.Mean(q.byFamily[family]) })
}

func (q precision) pooled() table.Cell {
	if q.possible == 0 {
		return absent()
	}
	return table.Percent(q.shared, q.possible)
}

func (q precision) mean() table.Cell { return meanCell(q.familyMeans()) }

func (q precision) meanOnFew() table.Cell { return meanCell(q.few) }

func meanCell(shares []float64) table.Cell {
	if len(shares) == 0 {
		return table.Dash()
	}
	return percent(stats.Mean(shares))
}

func percent(share float64) table.Cell {
	const unit = 1e12
	return table.Percent(int64(math.Round(share*unit)), unit)
}

// bounds returns the ends of the interval of the mean.
func (q precision) bounds() (low, high table.Cell) {
	least, most, hasInterval := stats.Interval(q.familyMeans())
	if !hasInterval {
		return table.Dash(), table.Dash()
	}
	return percent(least), percent(most)
}

// leadOver returns by how much the precision is ahead of another on the same searches, in each family.
func (q precision) leadOver(other precision) leads {
	all := leads{}
	for family, shares := range q.byFamily {
		all[family] = stats.Mean(shares) - stats.Mean(other.byFamily[family])
	}
	return all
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

// fewestFamilies is the number of families in a mean, on the workload where that is least.
func (e experiment) fewestFamilies() int {
	return slices.Min(each(e.workloads, func(m comparison) int { return len(m.precision(ceiling).byFamily) }))
}

// beats reports whether a is more precise than b on every workload of a suite: it wins significantly
// more families than it loses, its mean is higher, and it is not behind when pooled.
func (e experiment) beats(suite, a, b string) bool {
	for _, m := range e.on(suite).workloads {
		p, q := m.precision(a), m.precision(b)
		lead := p.leadOver(q)
		if p.shared < q.shared || lead.sum() <= 0 || !stats.Significant(len(lead.won()), len(lead.lost()), e.tests()) {
			return false
		}
	}
	return true
}

// tests counts the chances that an experiment has to find a difference: each pair in each suite. It counts
// the invariants that a view hides too, since to hide the others after a look is no way to a finding.
func (e experiment) tests() int {
	n := len(only(e.workloads[0].all, func(name string) bool { return name != ceiling }))
	return n * (n - 1) / 2 * len(e.suites())
}
