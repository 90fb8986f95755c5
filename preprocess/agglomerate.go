package preprocess

import (
	"slices"

	"github.com/pcover/pcover/petri"
)

// Agglomerate removes places by fusing each transition that fills one with each that takes
// from it. These are Berthelot's pre- and post-agglomeration. For coverability they need few
// conditions, since more tokens never hurt. The place must be in no target, must not be
// parametric, and no transition may both take from it and fill it. Then either rule applies:
//
//   - Post-agglomeration: each consumer takes one token there, and nothing else. It can
//     then fire as soon as the token arrives. So h: a → p + b and f: p → c become a → b + c.
//   - Pre-agglomeration: each producer gives one token there, and nothing else, and the place
//     starts empty. A producer can then wait until its token is needed. So h: a → p and
//     f: p + b → c become a + b → c.
//
// The net never gets more transitions or arcs. The length of runs is not kept.
func (r *Reduction) Agglomerate() bool {
	a := newAgglomerator(r.Problem)
	// Removing a place may queue others, so the queue grows on the way.
	for i := 0; i < len(a.queue); i++ {
		a.queued[a.queue[i]] = false
		a.tryToRemove(a.queue[i])
	}
	if len(a.order) == 0 {
		return false
	}
	// It is two steps: the fusion leaves its places without arcs, and a deletion drops them.
	next := a.problem()
	r.transitions = a.origins(r.transitions)
	r.push(a.fusion, next)
	r.keep(selection{place: func(place int) bool { return a.removed[place] == nil }})
	return true
}

// These limits give each place a bounded amount of work, so that the whole takes linear time.
const (
	// maxNeighbours is the most producers and consumers of a place that is removed.
	maxNeighbours = 32
	// maxArcs is the most arcs of a transition that is fused.
	maxArcs = 128
	// maxCount is the most for a weight that is fused. It keeps the products far from an overflow.
	maxCount = 1 << 24
	// maxNesting is how deep the repetitions in one transition may be. A witness has a limit on that.
	maxNesting = 2
)

// An agglomerator is a net while its places are removed. A transition keeps its number
// when it is fused away, and the new ones get the next numbers.
type agglomerator struct {
	*fusion
	// producers and consumers hold, by place, the transitions with an arc to it and from it.
	producers, consumers []neighbours
	start                []int64
	mustStay             []bool
	queue                []int
	queued               []bool
}

// neighbours lists transitions. Those that are gone stay in it until it is next read.
type neighbours struct {
	list []int
	live int
}

func newAgglomerator(p *petri.Problem) *agglomerator {
	n := len(p.Places)
	a := &agglomerator{
		fusion:    &fusion{before: p, removed: make([]*removal, n), transitions: make([]sequence, 0, 2*len(p.Transitions))},
		producers: make([]neighbours, n), consumers: make([]neighbours, n),
		start: make([]int64, n), mustStay: make([]bool, n), queued: make([]bool, n),
	}
	for _, e := range p.Init {
		a.start[e.Place] = e.Tokens
	}
	for _, place := range p.Parametric {
		a.mustStay[place] = true
	}
	for _, target := range p.Targets {
		for _, e := range target {
			a.mustStay[e.Place] = true
		}
	}
	for id, t := range p.Transitions {
		a.add(sequence{pre: t.Pre, post: t.Post, firstOld: id, lastOld: id, length: 1})
	}
	return a
}

// add puts a transition into the net.
func (a *agglomerator) add(t sequence) {
	id := len(a.transitions)
	a.transitions = append(a.transitions, t)
	for _, e := range t.pre {
		a.consumers[e.Place].list = append(a.consumers[e.Place].list, id)
	}
	for _, e := range t.post {
		a.producers[e.Place].list = append(a.producers[e.Place].list, id)
	}
	a.countArcs(t, +1)
}

// drop takes a transition out of the net.
func (a *agglomerator) drop(id int) {
	a.transitions[id].gone = true
	a.countArcs(a.transitions[id], -1)
}

// countArcs notes that the arcs of t have come or gone. Its places then get another look.
func (a *agglomerator) countArcs(t sequence, change int) {
	for _, e := range t.pre {
		a.consumers[e.Place].live += change
		a.enqueue(e.Place)
	}
	for _, e := range t.post {
		a.producers[e.Place].live += change
		a.enqueue(e.Place)
	}
}

func (a *agglomerator) enqueue(place int) {
	if !a.queued[place] && !a.mustStay[place] && a.removed[place] == nil {
		a.queued[place] = true
		a.queue = append(a.queue, place)
	}
}

// living returns the neighbours that are still in the net.
func (a *agglomerator) living(n *neighbours) []int {
	n.list = slices.DeleteFunc(n.list, func(id int) bool { return a.transitions[id].gone })
	a.sortAsRead(n.list)
	return n.list
}

// sortAsRead puts each transition where the first one that it fires was. A depth-first
// search then makes its choices in the same order as it would without the fusion.
func (a *agglomerator) sortAsRead(ids []int) {
	slices.SortStableFunc(ids, func(x, y int) int { return a.transitions[x].firstOld - a.transitions[y].firstOld })
}

// tryToRemove removes the place if a rule applies, and the net does not grow.
func (a *agglomerator) tryToRemove(place int) {
	in, out := a.producers[place].live, a.consumers[place].live
	if in+out > maxNeighbours || in*out > in+out {
		return
	}
	producers, consumers := a.living(&a.producers[place]), a.living(&a.consumers[place])
	if slices.ContainsFunc(producers, func(h int) bool { return slices.Contains(consumers, h) }) {
		return
	}
	waits, applies := a.ruleFor(place, producers, consumers)
	if !applies {
		return
	}
	fused, fits := a.fuseAll(place, producers, consumers, waits)
	if !fits {
		return
	}

	gone := &removal{rank: len(a.order), waits: waits}
	if waits {
		for _, h := range producers {
			gone.meanings = append(gone.meanings, a.transitions[h].pre)
		}
	} else {
		for _, f := range consumers {
			gone.meanings = append(gone.meanings, a.transitions[f].post)
		}
	}
	a.removed[place] = gone
	a.order = append(a.order, place)
	if a.start[place] > 0 {
		a.fireAtTheStart(consumers[0], place)
	}
	for _, id := range slices.Concat(producers, consumers) {
		a.drop(id)
	}
	for _, t := range fused {
		a.add(t)
	}
}

// ruleFor tells whether a rule applies to the place, and whether it is the one in which the
// producers wait. Post-agglomeration goes first, since its certificates lift more surely.
func (a *agglomerator) ruleFor(place int, producers, consumers []int) (waits, applies bool) {
	token := petri.Marking{{Place: place, Tokens: 1}}
	takesMore := func(f int) bool { return !slices.Equal(a.transitions[f].pre, token) }
	givesMore := func(h int) bool { return !slices.Equal(a.transitions[h].post, token) }
	if len(consumers) > 0 && !slices.ContainsFunc(consumers, takesMore) {
		if a.start[place] == 0 || len(consumers) == 1 && a.canFireAtTheStart(consumers[0], place) {
			return false, true
		}
	}
	return true, len(producers) > 0 && !slices.ContainsFunc(producers, givesMore) && a.start[place] == 0
}

// fuseAll returns a transition for each producer and each consumer, unless they would
// have more arcs than those, or one of them would pass a limit.
func (a *agglomerator) fuseAll(place int, producers, consumers []int, waits bool) (fused []sequence, fits bool) {
	room := 0
	for _, id := range slices.Concat(producers, consumers) {
		if !a.transitions[id].isSmall() {
			return nil, false
		}
		room += a.transitions[id].arcs()
	}
	for _, h := range producers {
		for _, f := range consumers {
			t := a.fuse(place, h, f, waits)
			// Several tokens could each go their own way, which no single pair stands for.
			if t.first.times > 1 && len(producers) > 1 || t.second.times > 1 && len(consumers) > 1 {
				return nil, false
			}
			if t.nesting > maxNesting || t.length > len(a.before.Transitions) {
				return nil, false
			}
			// One that gains nothing is of no use, and would keep its places from being removed.
			if !t.pre.Covers(t.post) {
				fused = append(fused, t)
				room -= t.arcs()
			}
		}
	}
	return fused, room >= 0
}

// fuse returns the sequence in which h fills the place and f empties it again.
func (a *agglomerator) fuse(place, h, f int, waits bool) sequence {
	producer, consumer := &a.transitions[h], &a.transitions[f]
	t := sequence{
		first: firing{h, 1}, second: firing{f, 1},
		firstOld: producer.firstOld, lastOld: consumer.lastOld, length: producer.length + consumer.length,
	}
	if waits {
		t.first.times = consumer.pre.At(place)
		t.pre, t.post = trade(consumer.pre, place, t.first.times, producer.pre), consumer.post
	} else {
		t.second.times = producer.post.At(place)
		t.pre, t.post = producer.pre, trade(producer.post, place, t.second.times, consumer.post)
	}
	t.nesting = max(a.nestingOf(t.first), a.nestingOf(t.second))
	return t
}

func (a *agglomerator) nestingOf(f firing) int {
	if f.times > 1 {
		return a.transitions[f.id].nesting + 1
	}
	return a.transitions[f.id].nesting
}

// canFireAtTheStart reports whether the counts stay small if f takes all that the place starts with.
func (a *agglomerator) canFireAtTheStart(f, place int) bool {
	t := &a.transitions[f]
	if !t.isSmall() || a.start[place] > maxCount {
		return false
	}
	return !slices.ContainsFunc(t.post, func(e petri.Entry) bool { return a.start[e.Place] > maxCount })
}

// fireAtTheStart moves the start on, to where f has taken all the tokens of the place.
func (a *agglomerator) fireAtTheStart(f, place int) {
	times := a.start[place]
	a.start[place] = 0
	for _, e := range a.transitions[f].post {
		a.start[e.Place] += times * e.Tokens
	}
	a.opening = append(a.opening, firing{f, times})
}

// problem returns what is left, still with all the places.
func (a *agglomerator) problem() *petri.Problem {
	next := *a.before
	next.Init = petri.Dense(a.start...)
	for id := range a.transitions {
		if !a.transitions[id].gone {
			a.left = append(a.left, id)
		}
	}
	a.sortAsRead(a.left)
	next.Transitions = a.named()
	return &next
}
