package suite

import (
	"fmt"

	"github.com/pcover/pcover/cover/engine"
)

// demo has families of the textbook suite, each at sizes that take one of the paper's
// searches from no time to some seconds. Each search is the fastest on some of them.
func demo() []entry {
	var entries []entry
	add := func(name string, verdict engine.Verdict, build func(n int) *sketch, sizes ...int) {
		for _, n := range sizes {
			entries = append(entries, entry{fmt.Sprintf("%s-%d", name, n), verdict, func() *sketch { return build(n) }})
		}
	}
	// Both invariants refute the targets, so no search is needed.
	add("philosophers/seats", safe, func(n int) *sketch { return philosophers(n, false) }, 16, 32, 64)
	add("kanban-overfull/cells", safe, func(n int) *sketch { return kanban(n, 2, 3) }, 4, 6, 8)
	// Both prune much of the search.
	add("deadlock/seats", unsafe, func(n int) *sketch { return starving(n, false) }, 4, 6, 8)
	add("buffer-buggy/slots", unsafe, func(n int) *sketch { return buffer(n, true) }, 16, 64, 256)
	// Pruning saves next to nothing, and each test has its cost.
	add("lock-buggy/processes", unsafe, func(n int) *sketch { return lock(n, true) }, 16, 32, 64)
	add("ring-buggy/stations", unsafe, func(n int) *sketch { return ring(n, true) }, 12, 24, 48)
	add("kanban-full/cells", unsafe, func(n int) *sketch { return kanban(n, 2, 2) }, 4, 5, 6)
	// I_S ignores the order of firings, so it keeps what I_C prunes.
	add("one-way-door/payments", safe, oneWayDoor, 32, 64, 128)
	return entries
}
