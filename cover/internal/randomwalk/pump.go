package randomwalk

import (
	"slices"

	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri/proof"
)

// This file is Karp and Miller's acceleration, for a walk. If the last steps have lost no token and
// gained some, they can be repeated for ever, and the places that gain hold ω from then on. A walk
// stores no markings to compare, so it adds up the effects of its steps, going backwards. After
// "spawn, lock, unlock", say, the sum is one more thread, and the walk goes on with any number of threads.

const (
	// longestLoop is how many steps it goes back.
	longestLoop = 2000
	// pumpingPart of the walker's work is the most that goes into this.
	pumpingPart = 4
)

// mayHavePumped reports whether a transition has just filled a place in a way that suggests a loop: beyond
// all that was seen there, or in a place that another walk has pumped.
func (w *Walker) mayHavePumped(t int32) bool {
	for _, c := range w.moves[t].delta {
		tokens, most := w.state.Tokens[c.Place], w.Most[c.Place]
		if c.By > 0 && tokens > 2 && tokens != proof.Omega && (tokens > most || most == proof.Omega) {
			// The look for a loop must also keep to its part of the work.
			return w.pumpingWork*pumpingPart <= w.Steps*cost.Push
		}
	}
	return false
}

// pump adds a pumped step, if the walk ends in a loop that gains.
func (w *Walker) pump() {
	before := w.meter.Work
	body := w.lastLoop()
	w.pumpingWork += w.meter.Work - before
	if body == nil {
		return
	}
	loop := proof.Step{Body: body, Times: proof.Pump}
	if len(body) == 1 {
		loop = proof.Step{Transition: body[0].Transition, Times: proof.Pump}
	}
	if m, err := w.moveOf(loop); err == nil {
		w.apply(m, 1)
		w.at = w.note(m, 1)
		w.wakeAll()
	}
}

// lastLoop returns the fewest last steps that gain in some finite place and lose in none, or nil.
// It passes over the pumped steps, since what they have filled holds ω.
func (w *Walker) lastLoop() []proof.Step {
	// The effects are added up in w.effect, which is left all zero for the next call.
	var changed []int
	defer func() {
		for _, place := range changed {
			w.effect[place] = 0
		}
	}()
	var body []proof.Step
	losing, gaining := 0, 0 // the places in which the effect of the body is negative, and positive
	for at := w.at; at != 0 && len(body) < longestLoop; at = w.tree.Parent(at) {
		n := w.tree.Nodes[at]
		m := &w.moves[n.move]
		if m.step != nil && m.step.Times != proof.Pump {
			return nil // It is a loop of a run that was followed, and may be nested as deeply as a proof allows.
		}
		if m.step != nil || len(m.delta) == 0 {
			continue
		}
		body = append(body, proof.Step{Transition: int(n.move), Times: n.times})
		w.meter.Work += cost.Arc * int64(2+len(m.delta))
		for _, c := range m.delta {
			if w.state.Tokens[c.Place] == proof.Omega {
				continue
			}
			old := w.effect[c.Place]
			now := old + c.By*n.times
			w.effect[c.Place], changed = now, append(changed, c.Place)
			losing += count(now < 0) - count(old < 0)
			gaining += count(now > 0) - count(old > 0)
		}
		if losing == 0 && gaining > 0 {
			slices.Reverse(body)
			return body
		}
	}
	return nil
}

func count(holds bool) int {
	if holds {
		return 1
	}
	return 0
}
