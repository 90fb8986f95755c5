package campaign

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/internal/system/process"
	"github.com/pcover/pcover/internal/system/table"
)

// Execute makes the runs, so many at a time. A run that is cut short by ctx is
// not stored, and nor is one that the machine has failed.
func (p *Plan) Execute(ctx context.Context, w *result.Writer, parallel int, messages io.Writer) error {
	bar := NewBar(messages, len(p.Jobs))
	defer bar.Close()
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	// Only the writer of a results file uses this folder, so what is there was left by a kill.
	scratch := w.Path() + ".tmp"
	_ = os.RemoveAll(scratch) // At worst, it takes up room.
	defer os.RemoveAll(scratch)
	var failed atomic.Int64
	machine := thisMachine(parallel)
	queue := make(chan Job)
	go p.offer(ctx, queue)
	var workers sync.WaitGroup
	for range min(parallel, len(p.Jobs)) {
		workers.Go(func() {
			for job := range queue {
				r, err := p.run(ctx, job, scratch)
				if errors.Is(err, ErrMachine) {
					failed.Add(1)
					bar.Add(1)
					bar.Printf("%s\n", table.Printable(fmt.Sprintf("not stored: %s on %s: %v", job.Tool.Name, job.Instance.ID(), err)))
					continue
				}
				if err == nil {
					r.Machine = machine
					err = w.Append(r)
				}
				if err != nil {
					cancel(err)
					return
				}
				bar.Add(1)
				if slices.Contains([]result.Outcome{result.Wrong, result.Crash, result.Error}, r.Outcome) {
					bar.Printf("%s\n", Alarm(r))
				}
			}
		})
	}
	workers.Wait()
	if ctx.Err() == nil && failed.Load() > 0 {
		return fmt.Errorf("%w %d of the runs", ErrMachine, failed.Load())
	}
	return context.Cause(ctx)
}

// offer hands out the jobs in their order, and closes the queue. After Until it begins no other instance.
func (p *Plan) offer(ctx context.Context, queue chan<- Job) {
	defer close(queue)
	for i, job := range p.Jobs {
		begins := i == 0 || job.Instance.ID() != p.Jobs[i-1].Instance.ID()
		var late <-chan time.Time
		if begins && !p.Until.IsZero() {
			if time.Now().After(p.Until) {
				return
			}
			late = time.After(time.Until(p.Until))
		}
		select {
		case queue <- job:
		case <-late:
			return
		case <-ctx.Done():
			return
		}
	}
}

// Alarm describes a run that went badly.
func Alarm(r *result.Run) string {
	if r.Outcome == result.Wrong && r.Whole == nil {
		alarm := fmt.Sprintf("WRONG VERDICT: %s says %s on %s, which is %s", r.Tool.Name, r.Verdict, r.ID(), r.Expected)
		if r.Blamed != "" {
			alarm += "; that rests on the plugin " + r.Blamed
		}
		return table.Printable(alarm)
	}
	return table.Printable(fmt.Sprintf("%s: %s on %s: %s", r.Outcome, r.Tool.Name, r.ID(), r.Detail))
}

func thisMachine(parallel int) result.Machine {
	m := result.Machine{CPU: cmp.Or(process.CPUModel(), runtime.GOARCH), Cores: runtime.NumCPU(), Jobs: parallel}
	m.Host, _ = os.Hostname()
	return m
}
