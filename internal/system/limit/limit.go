// Package limit stops work at a time or memory limit, wherever it is.
package limit

import (
	"context"
	"errors"
	"runtime/debug"
	"sync"
	"time"

	"github.com/pcover/pcover/internal/system/process"
)

// The causes with which a limited context ends.
var (
	ErrTimeout     = errors.New("timeout")
	ErrMemory      = errors.New("out of memory")
	ErrInterrupted = errors.New("interrupted")
)

// Cause names the limit that err is due to, or returns "".
func Cause(err error) string {
	for _, cause := range []error{ErrTimeout, ErrMemory, ErrInterrupted} {
		if errors.Is(err, cause) {
			return cause.Error()
		}
	}
	return ""
}

// Reached reports whether err is due to a limit or to Ctrl-C.
func Reached(err error) bool { return Cause(err) != "" }

// grace is how long work may take to notice that its context has ended.
const grace = 400 * time.Millisecond

// Await returns what work returns. If ctx ends and work does not return soon,
// which Z3 in particular cannot promise, Await returns the cause and leaves work
// to finish and clean up in the background.
func Await[T any](ctx context.Context, work func() (T, error)) (T, error) {
	if ctx.Done() == nil {
		return work()
	}
	var value T
	var err error
	done := make(chan struct{})
	go func() {
		defer close(done)
		value, err = work()
	}()
	select {
	case <-done:
	case <-ctx.Done():
		select {
		case <-done:
		case <-time.After(grace):
			var zero T
			return zero, context.Cause(ctx)
		}
	}
	return value, err
}

// Every calls f at each interval until stop is called. When stop returns, f is
// not running.
func Every(interval time.Duration, f func()) (stop func()) {
	stopped := make(chan struct{})
	var running sync.WaitGroup
	running.Go(func() {
		ticker := time.NewTicker(interval)
		defer ticker.Stop()
		for {
			select {
			case <-stopped:
				return
			case <-ticker.C:
				f()
			}
		}
	})
	return func() {
		close(stopped)
		running.Wait()
	}
}

// heapShare returns how much of a limit on memory Go's collector may fill. The rest is
// for the program's own code, which counts under a small limit, and for its libraries.
func heapShare(memory int64) int64 {
	const code = 12 << 20
	return max(memory-code, memory/2) / 4 * 3
}

// Within returns a context that ends after the timeout, or when the process has
// more than the given bytes in memory, its libraries' and children's included.
// Zero is no limit.
func Within(parent context.Context, timeout time.Duration, memory int64) (ctx context.Context, release func()) {
	ctx, cancel := context.WithCancelCause(parent)
	undo := []func(){func() { cancel(nil) }}
	if timeout > 0 {
		timer := time.AfterFunc(timeout, func() { cancel(ErrTimeout) })
		undo = append(undo, func() { timer.Stop() })
	}
	if memory > 0 {
		// Garbage must not count, so the collector works harder near the limit.
		previous := debug.SetMemoryLimit(heapShare(memory))
		if process.Resident() > memory {
			debug.FreeOSMemory() // What earlier work left is not this work's.
		}
		var ticks, children int64
		undo = append(undo, func() { debug.SetMemoryLimit(previous) }, Every(10*time.Millisecond, func() {
			if ticks++; ticks%10 == 0 { // They take longer to find, and most runs have none.
				children = process.Below().Memory
			}
			if process.Resident()+children > memory {
				cancel(ErrMemory)
			}
		}))
	}
	return ctx, sync.OnceFunc(func() {
		for _, f := range undo {
			f()
		}
	})
}
