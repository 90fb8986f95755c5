package process

import (
	"runtime"
	"sync"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// A Stopwatch measures the user plus system time of this process and its descendants.
// To find those takes time of its own, which it leaves out.
type Stopwatch struct {
	descendants, own time.Duration
	// stopSampling is set if a descendant does not wait for its children.
	stopSampling func() (sampled, overhead time.Duration)
}

// StartStopwatch returns one that is running. It counts children that nobody waits for
// if their parent is there already, up to the first call of Elapsed.
func StartStopwatch() Stopwatch {
	tree := Below()
	s := Stopwatch{descendants: waitedCPU() + tree.CPU}
	if tree.Unwaited {
		s.stopSampling = sample(tree)
	}
	s.own = OwnCPU()
	return s
}

// Elapsed returns the time since the start.
func (s Stopwatch) Elapsed() time.Duration {
	var sampled, overhead time.Duration
	if s.stopSampling != nil {
		sampled, overhead = s.stopSampling()
	}
	own := max(OwnCPU()-s.own-overhead, 0)
	credited := waitedCPU() + Below().CPU - s.descendants
	return own + max(credited, sampled)
}

// sample meters the descendants from the first snapshot on, until it is stopped or all
// of them wait for their children. The overhead is the CPU time that this has taken.
func sample(first Tree) (stop func() (sampled, overhead time.Duration)) {
	var sampled, overhead time.Duration
	quit, done := make(chan struct{}), make(chan struct{})
	go func() {
		defer close(done)
		runtime.LockOSThread() // The thread's clock then shows this work alone.
		defer runtime.UnlockOSThread()
		start := clock(unix.CLOCK_THREAD_CPUTIME_ID)
		var meter Meter
		before := meter.Add(first)
		for more := true; more; {
			select {
			case <-quit:
				more = false
			case <-time.After(CloseWatch):
			}
			tree := Below()
			sampled = meter.Add(tree) - before
			more = more && tree.Unwaited
		}
		overhead = clock(unix.CLOCK_THREAD_CPUTIME_ID) - start
	}()
	return sync.OnceValues(func() (time.Duration, time.Duration) {
		close(quit)
		<-done
		return sampled, overhead
	})
}

// OwnCPU returns the user plus system time of this process, in all its threads.
func OwnCPU() time.Duration { return clock(unix.CLOCK_PROCESS_CPUTIME_ID) }

// clock reads a CPU clock. It is 0 if the process that it belongs to is gone.
func clock(id int32) time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(id, &now)
	return time.Duration(now.Nano())
}

// waitedCPU returns the time of the children that this process has waited for.
func waitedCPU() time.Duration {
	var ended syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_CHILDREN, &ended) // It fails only for bad arguments.
	return time.Duration(ended.Utime.Nano() + ended.Stime.Nano())
}
