package supervise

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os/exec"
	"runtime"
	"syscall"
	"time"

	"github.com/pcover/pcover/internal/system/process"
)

const (
	pollInterval = 20 * time.Millisecond
	// grace is how long a graceful program may go on after SIGINT.
	grace = 1500 * time.Millisecond
)

// Serve is the supervisor. It reads a Request, and writes a Report once no
// descendant is left. If in or ctx ends before that, it kills them all.
func Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	var request Request
	if err := json.NewDecoder(in).Decode(&request); err != nil || len(request.Args) == 0 {
		return errors.Join(errors.New("no program to supervise"), err)
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	go func() {
		_, _ = io.Copy(io.Discard, in) // However it ends, the campaign is gone.
		cancel()
	}()
	if err := process.AdoptOrphans(); err != nil {
		return err
	}
	runtime.LockOSThread() // The child lives only as long as the thread that starts it.
	w := &watch{Request: request}
	if err := w.run(ctx); err != nil {
		return err
	}
	return json.NewEncoder(out).Encode(w.report)
}

type watch struct {
	Request
	report   Report
	pid      int
	start    time.Time
	reaped   time.Duration // CPU time of the processes waited for
	meter    process.Meter // that of the others too
	ended    bool          // the program itself has exited
	deadline time.Time     // for SIGKILL, once a limit is passed
}

// An exit is a process that was waited for.
type exit struct {
	pid    int
	status syscall.WaitStatus
	usage  syscall.Rusage
	at     time.Time
}

func (w *watch) run(ctx context.Context) error {
	stdout, err1 := newCapture(w.Patterns)
	stderr, err2 := newCapture(w.Patterns)
	if err := errors.Join(err1, err2); err != nil {
		return err
	}
	cmd := exec.CommandContext(context.WithoutCancel(ctx), w.Args[0], w.Args[1:]...)
	cmd.Dir, cmd.Stdout, cmd.Stderr = w.Dir, stdout.in, stderr.in
	cmd.SysProcAttr = process.Leader()
	w.start = time.Now()
	if err := cmd.Start(); err != nil {
		return err
	}
	w.pid = cmd.Process.Pid
	exits, ticker := reap(), time.NewTicker(pollInterval)
	defer ticker.Stop()
	for {
		select {
		case e, more := <-exits:
			if !more {
				w.report.Stdout, w.report.Stderr = stdout.finish(), stderr.finish()
				w.judge(w.reaped, w.report.Wall, 0)
				return ctx.Err()
			}
			w.account(e)
		case <-ticker.C:
			if unwaited := w.poll(ctx); unwaited {
				ticker.Reset(process.CloseWatch)
			}
		}
	}
}

// reap waits for children, adopted ones too, until there is none.
func reap() <-chan exit {
	exits := make(chan exit)
	go func() {
		defer close(exits)
		for {
			var e exit
			var err error
			e.pid, err = syscall.Wait4(-1, &e.status, 0, &e.usage)
			e.at = time.Now()
			if err == nil {
				exits <- e
			} else if !errors.Is(err, syscall.EINTR) {
				return
			}
		}
	}()
	return exits
}

func (w *watch) account(e exit) {
	w.reaped += time.Duration(e.usage.Utime.Nano() + e.usage.Stime.Nano())
	// The kernel starts a child's peak at its parent's, so a figure that is not
	// above ours is only an upper bound. It serves if no sample was taken.
	if peak := process.PeakOf(&e.usage); w.report.PeakMemory == 0 || peak > process.Peak() {
		w.judge(0, 0, peak)
	}
	if e.pid == w.pid {
		w.ended, w.report.Wall, w.report.Status = true, e.at.Sub(w.start), e.status.ExitStatus()
		if e.status.Signaled() {
			w.report.Signal = e.status.Signal()
		}
	}
	if w.ended {
		process.Below().Kill()
	}
	if e.pid == w.pid {
		process.KillGroup(w.pid) // Where orphans are not adopted, nothing else finds them now.
	}
}

// poll holds the processes to the limits. It reports whether one leaves its children unwaited.
func (w *watch) poll(ctx context.Context) (unwaited bool) {
	tree := process.Below()
	if !w.ended {
		w.judge(max(w.reaped+tree.CPU, w.meter.Add(tree)), time.Since(w.start), tree.Memory)
	}
	if w.report.Exceeded != "" && w.deadline.IsZero() && w.Graceful && !w.ended {
		w.deadline = time.Now().Add(grace)
		// The signal goes to the group, as pcover may be below a script. It may have just ended.
		_ = syscall.Kill(-w.pid, syscall.SIGINT)
	}
	runaway := w.Memory > 0 && tree.Memory > w.Memory/4*5
	if w.ended || runaway || ctx.Err() != nil || w.report.Exceeded != "" && time.Now().After(w.deadline) {
		tree.Kill()
	}
	return tree.Unwaited
}

// judge notes measurements, and the first limit that they pass.
func (w *watch) judge(cpu, wall time.Duration, memory int64) {
	r := &w.report
	r.CPU, r.PeakMemory = max(r.CPU, cpu), max(r.PeakMemory, memory)
	switch {
	case r.Exceeded != "":
	case w.Memory > 0 && memory > w.Memory:
		r.Exceeded = "memory"
	case w.CPU > 0 && cpu > w.CPU:
		r.Exceeded = "cpu"
	case w.Wall > 0 && wall > w.Wall:
		r.Exceeded = "wall"
	}
}
