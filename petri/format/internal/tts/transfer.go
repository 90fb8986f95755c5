package tts

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pcover/pcover/internal/nets/sizes"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/input"
	"github.com/pcover/pcover/petri/transfer"
)

// This file reads the lines with "~>". Where two lines are one transition in Bfc, they are here.

// transferLine reads "s l ~> t m". All such lines from s to t are one broadcast.
func (sys *threadSystem) transferLine(f []string) error {
	pre, err1 := sys.state(f[0])
	post, err2 := sys.state(f[3])
	if err := cmp.Or(err1, err2); err != nil {
		return err
	}
	t, merged := sys.transitionFor([4]int{pre[0].Place, -1, post[0].Place, -1}, pre, post)
	if merged {
		sys.src.NoteOnce(sys.line, "as in Bfc, transfers between the same shared states are one broadcast")
	}
	return sys.addMove(t, f[1], f[4])
}

// broadcast reads the pairs "a ~> b" after a thread's step, which may be none.
func (sys *threadSystem) broadcast(pre, post petri.Marking, pairs []string) error {
	t, again := sys.transitionFor([4]int{pre[0].Place, pre[1].Place, post[0].Place, post[1].Place}, pre, post)
	if again && len(pairs)+len(sys.src.Effects[t].Moves) > 0 {
		sys.src.NoteOnce(sys.line, "as in Bfc, this line replaces an earlier one with the same step")
		delete(sys.src.Effects, t)
	}
	for pair := range slices.Chunk(pairs, 3) {
		if len(pair) != 3 || pair[1] != "~>" {
			return errors.New(`expected pairs such as "4 ~> 5" after the step, and found ` + strconv.Quote(strings.Join(pair, " ")))
		}
		if err := sys.addMove(t, pair[0], pair[2]); err != nil {
			return err
		}
	}
	return nil
}

// transitionFor returns the transition for a key, and whether an earlier line has made it.
func (sys *threadSystem) transitionFor(key [4]int, pre, post petri.Marking) (t int, known bool) {
	if t, known = sys.byStep[key]; !known {
		t, sys.byStep[key] = len(sys.Transitions), len(sys.Transitions)
		sys.add(pre, post)
	}
	return t, known
}

func (sys *threadSystem) addMove(t int, from, to string) error {
	source, err1 := sys.state("0", from)
	destination, err2 := sys.state("0", to)
	if err := cmp.Or(err1, err2); err != nil {
		return err
	}
	effect := sys.src.Effects[t]
	i, found := slices.BinarySearchFunc(effect.Moves, source[1].Place, func(m transfer.Move, place int) int { return m.From - place })
	if !found {
		effect.Moves = slices.Insert(effect.Moves, i, transfer.Move{From: source[1].Place})
	}
	if move := &effect.Moves[i]; !slices.ContainsFunc(move.To, func(m petri.Marking) bool { return m[0] == destination[1] }) {
		move.To = append(move.To, destination[1:])
	}
	sys.src.Effects[t] = effect
	return nil
}

// admitLocals adds the local states that a target has and the header lacks. One of Bfc's
// own tests with transfers has such a target. Elsewhere it is taken for a slip.
func (sys *threadSystem) admitLocals(locals []string) error {
	for _, field := range locals {
		n, err := input.ParseCount(field)
		if err == nil && sys.pool > 0 && n == int64(sys.pool) {
			return fmt.Errorf(`there is no local state %d: the header declares 0 to %d, and after "~>" or "+>" Bfc makes the next one its pool of threads`, n, n-1)
		}
		for sys.byStep != nil && err == nil && n >= int64(sys.local) && n < int64(sizes.MaxPlaces-sys.shared) {
			sys.src.NoteOncef(0, "the target has the local state %d, which the header lacks; as in Bfc, no thread is ever there", n)
			sys.Places = append(sys.Places, "l"+strconv.Itoa(sys.local))
			sys.local++
		}
	}
	return nil
}
