package lab

import (
	"math/rand/v2"

	"github.com/pcover/pcover/petri"
)

// A Sample says how many of the candidates an exact invariant judges. The zero value is all.
type Sample struct {
	Size, Seed int64
}

// NotSampled is the Slot of a candidate that no exact invariant is asked about.
const NotSampled = -1

// A reservoir draws a sample from a workload of unknown length, by Vitter's Algorithm R. The
// first candidates fill its slots. Each later one, the n-th, takes over a random slot with
// probability Size/n. So wherever the workload ends, the slots hold a uniform sample of it.
type reservoir struct {
	size, seen int64
	random     *rand.Rand
}

func (s Sample) reservoir(net *petri.Net) *reservoir {
	// The nets of a family have similar workloads. With the same positions drawn from each,
	// their sampling errors would not cancel.
	stream := uint64(len(net.Places) + len(net.Transitions))
	return &reservoir{size: s.Size, random: rand.New(rand.NewPCG(uint64(s.Seed), stream))}
}

// next returns the slot of the next candidate, or NotSampled.
func (r *reservoir) next() int64 {
	r.seen++
	if r.size == 0 || r.seen <= r.size {
		return r.seen - 1
	}
	if slot := r.random.Int64N(r.seen); slot < r.size {
		return slot
	}
	return NotSampled
}
