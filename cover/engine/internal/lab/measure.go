package lab

import (
	"cmp"
	"context"
	"maps"
	"runtime"
	"runtime/metrics"
	"slices"
	"time"

	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/internal/nets/methods"
	"github.com/pcover/pcover/internal/system/process"
	"github.com/pcover/pcover/petri"
)

// measureAll fills in the answers of the candidates, and returns the cost of each invariant.
// It takes them by their names, so that the order in which they were listed moves no cost.
func (e Experiment) measureAll(ctx context.Context, p *petri.Problem, workload []*Candidate) (costs []Cost, err error) {
	indexes := map[string]int{}
	for i, info := range e.Invariants {
		indexes[info.Name] = i
	}
	costs = make([]Cost, len(e.Invariants))
	for _, name := range slices.Sorted(maps.Keys(indexes)) {
		i := indexes[name]
		if costs[i], err = e.measure(ctx, i, p, workload); err != nil {
			return nil, err
		}
	}
	return costs, nil
}

// measure builds the i-th invariant, and puts the workload to it.
func (e Experiment) measure(ctx context.Context, i int, p *petri.Problem, workload []*Candidate) (cost Cost, err error) {
	info := e.Invariants[i]
	if methods.Has(info.DecidedBy, methods.Z3) {
		// The C allocator has a heap for each thread, and only this thread's will be warm.
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		warmUpZ3(ctx)
	}
	warmUpCLP(ctx, info)
	// An invariant that refutes the targets before it builds must not be made to build.
	eager := !info.TargetsFirst || slices.ContainsFunc(workload, func(c *Candidate) bool { return c.Round > 0 })
	var m member
	defer m.Close()
	collectGarbage()

	elapsed := startClock(info)
	if err := m.build(ctx, info, p, eager); err != nil {
		return cost, err
	}
	cost.Building = elapsed()

	pipe, elapsed := m.Pipe(), startClock(info)
	for k := 0; k < len(workload) && err == nil && ctx.Err() == nil; k++ {
		err = m.answer(ctx, workload[k], i)
	}
	cost.Testing, cost.Pipe = elapsed(), m.Pipe()-pipe
	if err = cmp.Or(err, context.Cause(ctx)); err != nil {
		return cost, err
	}
	return cost, m.Finish()
}

// startClock returns a function that gives the CPU time since. To look for child processes takes
// longer than most native invariants do, and those have none.
func startClock(info pipeline.Invariant) (elapsed func() time.Duration) {
	if info.DecidedBy != methods.Native {
		return process.StartStopwatch().Elapsed
	}
	start := process.OwnCPU()
	return func() time.Duration { return process.OwnCPU() - start }
}

// collectGarbage sees to it that the next invariant does not pay for the garbage so far. A
// collection takes time in proportion to all that is live, such as the results for thousands
// of other nets. So there is none while the heap has two thirds of its room to grow.
func collectGarbage() {
	heap := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/objects:bytes"}, {Name: "/gc/heap/goal:bytes"}}
	metrics.Read(heap)
	live, used, goal := heap[0].Value.Uint64(), heap[1].Value.Uint64(), heap[2].Value.Uint64()
	if goal <= live || used > live+(goal-live)/3 {
		runtime.GC()
	}
}
