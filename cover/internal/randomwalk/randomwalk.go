// Package randomwalk takes random walks through a net, to find many lower bounds and
// transitions that fire at once.
//
// A [Walker] keeps a tree of the steps that led to something new: a first firing, or a
// higher count. Each walk picks a restart point in that tree, the least used first, so that
// it need not find a rare way twice. It replays the way there, draws a style (style.go), and
// fires at random until it has gone long without news. Its last fruitless steps are then
// dropped. A directed walk (directed.go) draws a goal too, and fires only transitions of a
// stubborn set for that goal (plan.go). A walk that has gone round a loop that gains tokens pumps it
// (pump.go). [Walker.Runs] writes the tree as the runs that prove the lower bounds.
package randomwalk

import (
	"math/rand/v2"

	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/explore"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// room is the most steps that are kept. Past it, only a transition's first firing is news.
const room = 1 << 21

// A Walker holds what its walks have found. It is not safe for concurrent use.
type Walker struct {
	// Most is a count that each place reaches, or proof.Omega. For a watched place it is the largest seen.
	Most  []int64
	Fired []bool
	// Found counts the transitions that have fired, and Raised the changes to Most in watched places.
	Found, Raised int
	Steps         int64 // of all walks

	net     *petri.Net
	state   *explore.State
	start   []int64
	moves   []move
	ready   []int32 // the transitions that are awake, the latest last
	walking bool
	meter   *cost.Meter
	random  *rand.Rand
	watched []bool

	tree     explore.Tree[step]
	at       int32   // the present step
	kept     int     // the tree up to here has led to something new
	mostAt   []int32 // by place: the step that reaches Most
	firedAt  []int32 // by transition
	restarts []restart
	base     int32   // where every walk may start
	uses     []int32 // by transition
	path     []int32
	planner  *planner // built on first use

	effect      []int64 // by place: room to add up the steps of a loop
	pumpingWork int64
}

// A step of the tree makes a move so many times.
type step struct {
	move  int32
	times int64
}

// A restart is a step that walks may go on from.
type restart struct{ step, uses int32 }

// A Setup says where walks begin and what they watch. With the zero value they begin at the start, and watch no place.
type Setup struct {
	First   []proof.Step // the steps with which every walk begins
	Watched []int        // the places in which every higher count is recorded
}

// New prepares to walk through a net.
func New(p *petri.Problem, setup Setup, meter *cost.Meter) (*Walker, error) {
	w := &Walker{
		Most: markings.Start(p), Fired: make([]bool, len(p.Transitions)), net: &p.Net, start: markings.Start(p), random: rand.New(rand.NewPCG(7, 8)),
		watched: make([]bool, len(p.Places)), effect: make([]int64, len(p.Places)), kept: 1, meter: meter,
		mostAt: make([]int32, len(p.Places)), firedAt: make([]int32, len(p.Transitions)), uses: make([]int32, len(p.Transitions)),
	}
	w.state = explore.NewState(p, meter)
	w.tree.Add(explore.None, step{})
	for t, delta := range w.state.Deltas {
		w.moves, w.ready = append(w.moves, move{delta: delta, fires: []int{t}}), append(w.ready, int32(t))
	}
	for _, place := range setup.Watched {
		w.watched[place] = true
	}
	err := w.Follow(setup.First)
	w.base, w.kept = w.at, w.tree.Len()
	return w, err
}

// Follow takes a run that was found elsewhere, so that walks can go on from it.
func (w *Walker) Follow(steps []proof.Step) error {
	w.goTo(0) // Step 0 is the start of the net.
	for _, s := range steps {
		m, err := w.moveOf(s)
		if err != nil {
			return err
		}
		w.apply(m, 1)
		w.at = w.note(m, 1)
	}
	w.restarts, w.kept = append(w.restarts, restart{step: w.at}), w.tree.Len()
	w.wakeAll()
	return nil
}

// Credit notes that the run that was followed last puts so many tokens in a place, though
// the walker has counted fewer, since some did not fit.
func (w *Walker) Credit(place int, tokens int64) {
	w.Most[place], w.mostAt[place] = min(tokens, proof.Omega-1), w.at
	w.Raised++
}

// Watches reports whether Most is kept for the place.
func (w *Walker) Watches(place int) bool { return w.watched[place] }

// goTo replays the way to a step, and returns its length.
func (w *Walker) goTo(to int32) int {
	w.tree.Truncate(w.kept)
	w.at, w.path = to, w.tree.Path(w.path, 0, to)
	copy(w.state.Tokens, w.start)
	for _, i := range w.path {
		w.apply(w.tree.Nodes[i].move, w.tree.Nodes[i].times)
	}
	return len(w.path)
}

// note adds to the tree a step that has just been applied, and returns its number. A first firing
// or a doubled count is news, and becomes a restart point. In a watched place any higher count is
// recorded: going from 4 tokens to 5 keeps the step, but it takes 8 to make it a restart point here.
func (w *Walker) note(m int32, times int64) (id int32) {
	id = w.tree.Add(w.at, step{m, times})
	isNew := false
	for _, c := range w.moves[m].delta {
		tokens, most := w.state.Tokens[c.Place], w.Most[c.Place]
		if tokens <= most || w.kept >= room && w.walking {
			continue
		}
		if doubled := tokens/2 >= most; doubled || w.watched[c.Place] {
			w.Most[c.Place] = tokens
			w.mostAt[c.Place] = id
			w.kept = w.tree.Len()
			isNew = isNew || doubled
			if w.watched[c.Place] {
				w.Raised++
			}
		}
	}
	for _, t := range w.moves[m].fires {
		if !w.Fired[t] {
			w.Fired[t], w.firedAt[t], isNew = true, id, true
			w.Found++
		}
	}
	if isNew {
		w.restarts, w.kept = append(w.restarts, restart{step: id}), w.tree.Len()
	}
	return id
}

// Walk takes one walk after another, until its meter says to stop. A walk ends when nothing is
// enabled, or when it has gone its whole length without news.
func (w *Walker) Walk() {
	w.walking = true
	defer func() { w.walking = false }()
	for w.meter.GoOn() {
		length, style := w.begin(w.chooseStart()), newStyle(w.random)
		w.wakeAll()
		raised := int32(0) // the last step that was worth keeping, if there is one
		// To ask the meter costs more than a step, so it is asked only now and then.
		for i, end := 1, length; i <= end && (i%64 != 0 || w.meter.GoOn()); i++ {
			w.meter.Work += cost.Push
			t, enabled := w.choose(style)
			if !enabled {
				break
			}
			kept, times := w.kept, w.times(t, style)
			if !w.fire(t, times) {
				continue
			}
			if w.kept > kept {
				raised = w.at
			}
			w.uses[t]++
			// A walk that is getting somewhere has its whole length again.
			if w.uses[t] == 1 || w.kept > kept {
				end = i + length
			}
			w.state.Wake(t, w.woken)
		}
		if raised != 0 {
			w.restarts = append(w.restarts, restart{step: raised})
		}
	}
}

// begin goes to the start of a new walk, and draws its length. A walk is long enough to pay
// for the way to its start, and few are much longer.
func (w *Walker) begin(start int32) (length int) {
	w.meter.Work += cost.Step + int64(len(w.start))/2
	length = 30 + (w.goTo(start)+len(w.start))/16
	// Each fourfold length is about half as likely, so a rare walk is thousands of times as long.
	for i := 0; i < 6 && w.random.IntN(16) < 7; i++ {
		length *= 4
	}
	return length
}

// fire makes a step, unless times is 0.
func (w *Walker) fire(t int32, times int64) (fired bool) {
	if times > 0 {
		w.apply(t, times)
		suggestsLoop := w.mayHavePumped(t) // It compares with Most, which note then raises.
		w.at = w.note(t, times)
		w.Steps++
		if suggestsLoop {
			w.pump()
		}
	}
	return times > 0
}

// chooseStart returns the base, or the least used of a few restarts.
func (w *Walker) chooseStart() int32 {
	n := len(w.restarts)
	if w.random.IntN(4) == 0 {
		return w.base
	}
	best := &w.restarts[w.random.IntN(n)]
	for range 8 {
		// The two nested draws favour the latest restarts, which are the deepest.
		if o := &w.restarts[n-1-w.random.IntN(1+w.random.IntN(n))]; o.uses < best.uses {
			best = o
		}
	}
	best.uses++
	return best.step
}

// RunTo returns a run that reaches Most in a place, and the marking at its end.
func (w *Walker) RunTo(place int) ([]proof.Step, petri.Marking) {
	w.goTo(w.mostAt[place])
	return w.tree.Run(0, w.at, w.appendStep), petri.Dense(w.state.Tokens...)
}

// RunThatFires returns a run that ends with a transition that has fired.
func (w *Walker) RunThatFires(t int) []proof.Step {
	return w.Runs(nil, []int{t})[0].Steps
}

// Runs returns runs that reach Most in these places, and fire these transitions.
func (w *Walker) Runs(places, transitions []int) []proof.Run {
	needed := make([]bool, w.tree.Len())
	for _, place := range places {
		needed[w.mostAt[place]] = true
	}
	for _, t := range transitions {
		needed[w.firedAt[t]] = true
	}
	// A run notes what it passes, so only the last steps have to end one.
	passed := make([]bool, w.tree.Len())
	var leaves []int32
	for i := int32(w.tree.Len() - 1); i > 0; i-- {
		if needed[i] && !passed[i] {
			leaves = append(leaves, i)
		}
		passed[w.tree.Parent(i)] = passed[w.tree.Parent(i)] || needed[i] || passed[i]
	}
	return w.tree.Runs(leaves, w.appendStep)
}
