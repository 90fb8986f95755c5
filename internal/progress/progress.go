// Package progress shows that long work is going on. It writes only to a
// terminal, so that logs and pipes stay clean.
package progress

import (
	"fmt"
	"io"
	"os"
	"sync"
	"time"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
	"golang.org/x/term"

	"github.com/pcover/pcover/cover"
)

// width returns the columns of w, or 0 if it is not a terminal.
func width(w io.Writer) int {
	f, ok := w.(*os.File)
	if !ok || !term.IsTerminal(int(f.Fd())) {
		return 0
	}
	if columns, _, err := term.GetSize(int(f.Fd())); err == nil && columns > 0 {
		return columns
	}
	return 80
}

// Line returns a function that shows the counters of a search once it has taken
// a second, and one that wipes them. The first is nil if w is not a terminal.
func Line(w io.Writer) (show func(cover.Counters), wipe func()) {
	columns := width(w)
	if columns == 0 {
		return nil, func() {}
	}
	start, shown := time.Now(), false
	show = func(c cover.Counters) {
		if time.Since(start) < time.Second {
			return
		}
		line := fmt.Sprintf("%.0f s: basis %d, tested %d, pruned %d, forward %d",
			time.Since(start).Seconds(), c.Basis, c.Tested, c.Pruned, c.Forward)
		if c == (cover.Counters{}) {
			line = fmt.Sprintf("%.0f s: reducing the net, or testing the first target", time.Since(start).Seconds())
		}
		fmt.Fprintf(w, "\r%.*s\x1b[K", columns-1, line)
		shown = true
	}
	return show, func() {
		if shown {
			fmt.Fprint(w, "\r\x1b[K")
		}
		shown = false
	}
}

// A Bar counts finished runs and estimates the time left. Its methods may be
// called concurrently.
type Bar struct {
	mu        sync.Mutex
	out       io.Writer
	container *mpb.Progress // nil without a terminal
	bar       *mpb.Bar
}

// NewBar starts a bar for the given number of runs.
func NewBar(w io.Writer, total int) *Bar {
	if width(w) == 0 || total == 0 {
		return &Bar{out: w}
	}
	container := mpb.New(mpb.WithOutput(w), mpb.WithWidth(40))
	return &Bar{out: container, container: container, bar: container.AddBar(int64(total), mpb.BarRemoveOnComplete(),
		mpb.PrependDecorators(decor.CountersNoUnit("%d/%d runs")),
		mpb.AppendDecorators(decor.AverageETA(decor.ET_STYLE_GO), decor.Name(" left")))}
}

// Add counts n more runs as finished.
func (b *Bar) Add(n int) {
	if b.bar != nil {
		b.bar.IncrBy(n)
	}
}

// Printf writes a message above the bar, with or without a terminal.
func (b *Bar) Printf(format string, args ...any) {
	b.mu.Lock()
	defer b.mu.Unlock()
	fmt.Fprintf(b.out, format, args...)
}

// Close removes the bar.
func (b *Bar) Close() {
	if b.bar != nil {
		b.bar.Abort(true)
		b.container.Wait()
	}
}
