package solver

import "github.com/pcover/pcover/petri"

// findConflictFree marks the transitions that take only what no other transition and no
// target needs. Once enabled, each is a stubborn set on its own: a forward search may fire it,
// and try nothing else there. That collapses chains as agglomeration would, and leaves the
// net as it is for the proof.
//
// One transition of each cycle is left out, or the search could go round for ever
// and ignore the rest of the net.
func (n *net) findConflictFree() []bool {
	free := make([]bool, len(n.Transitions))
	if !n.uses("chains") {
		return free
	}
	wanted := make([]bool, len(n.Places))
	for _, target := range n.Targets {
		for _, e := range target {
			wanted[e.Place] = true
		}
	}
	taker := make([]int, len(n.Places)) // 1 + the conflict-free transition that takes from the place
	for t := range n.Transitions {
		free[t] = n.takesAlone(&n.Transitions[t], wanted)
		for _, e := range n.Transitions[t].Pre {
			if free[t] && e.Tokens > n.Transitions[t].Post.At(e.Place) {
				taker[e.Place] = t + 1
			}
		}
	}
	// In a depth-first search, every cycle has an edge back into the path.
	const unseen, onPath, done = 0, 1, 2
	status := make([]uint8, len(n.Transitions))
	type visit struct{ t, output int }
	for root := range n.Transitions {
		if !free[root] || status[root] != unseen {
			continue
		}
		status[root] = onPath
		for path := []visit{{t: root}}; len(path) > 0; {
			top := &path[len(path)-1]
			t := &n.Transitions[top.t]
			if top.output == len(t.Post) {
				status[top.t], path = done, path[:len(path)-1]
				continue
			}
			e := t.Post[top.output]
			top.output++
			switch next := taker[e.Place] - 1; {
			case next < 0 || e.Tokens <= t.Pre.At(e.Place):
			case status[next] == onPath:
				free[next] = false
			case status[next] == unseen:
				status[next], path = onPath, append(path, visit{t: next})
			}
		}
	}
	return free
}

func (n *net) takesAlone(t *petri.Transition, wanted []bool) (takes bool) {
	for _, e := range t.Pre {
		if e.Tokens <= t.Post.At(e.Place) {
			continue
		}
		takes = true
		if len(n.consumers[e.Place]) > 1 || wanted[e.Place] {
			return false
		}
	}
	return takes
}
