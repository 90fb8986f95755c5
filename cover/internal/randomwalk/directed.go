package randomwalk

import (
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// Goals are what directed walks aim at.
type Goals struct {
	Places      []int // to hold more than Most; they must be watched
	Transitions []int // to fire
}

// WalkTo is Walk for walks that each aim at a goal, of which there must be one. They find
// what needs several tokens to meet, which a blind walk leaves to chance.
func (w *Walker) WalkTo(goals Goals) {
	if w.planner == nil {
		w.planner = newPlanner(w)
	}
	w.walking = true
	defer func() { w.walking = false }()
	fromBase := false
	newsBefore := -1
	for w.meter.GoOn() {
		// A strategy that has just brought news is tried again. Otherwise it draws another.
		news := w.Found + w.Raised
		if news == newsBefore {
			w.planner.strategy = newStrategy(w.random)
			fromBase = w.random.IntN(2) == 0
		}
		newsBefore = news
		start := w.base
		if !fromBase {
			start = w.chooseStart()
		}
		length, style := w.begin(start), newStyle(w.random)
		// The walk goes on to further goals for as long as it meets them.
		for goOn := true; goOn; {
			goOn = w.meetOne(goals, style, length)
		}
	}
}

// meetOne draws a goal, and reports whether it has been met for the first time.
func (w *Walker) meetOne(goals Goals, s style, length int) bool {
	i := w.random.IntN(len(goals.Places) + len(goals.Transitions))
	if i < len(goals.Places) {
		place := goals.Places[i]
		if w.Most[place] >= proof.Omega-1 || w.kept >= room {
			return false // A higher count could not be recorded.
		}
		oneMore := petri.Marking{{Place: place, Tokens: w.Most[place] + 1}}
		return w.reach(oneMore, s, length)
	}
	t := int32(goals.Transitions[i-len(goals.Places)])
	if w.Fired[t] || !w.reach(w.net.Transitions[t].Pre, s, length) {
		return false
	}
	return w.fire(t, min(1, w.state.Most(t)))
}

// reach fires what the planner says, and reports whether that covers the goal within so many steps.
func (w *Walker) reach(goal petri.Marking, s style, length int) bool {
	w.planner.plan = w.planner.plan[:0]
	// To ask the meter costs more than a step, so it is asked only now and then.
	for i := 0; i < length && (i%16 != 0 || w.meter.GoOn()); i++ {
		w.meter.Work += cost.Push
		if _, lacks := w.planner.lacking(goal); !lacks {
			return true
		}
		if t, found := w.planner.next(goal); !found || !w.fire(t, w.times(t, s)) {
			return false
		}
	}
	return false
}
