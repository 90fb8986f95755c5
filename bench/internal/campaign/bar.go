package campaign

import (
	"fmt"
	"io"
	"strings"
	"sync"
	"time"

	"github.com/pcover/pcover/internal/system/table"
)

// A Bar counts finished runs and estimates the time left. It shows only on a
// terminal, so that logs stay clean. Its methods may be called concurrently.
type Bar struct {
	mu          sync.Mutex
	out         io.Writer
	shown       bool
	done, total int
	start       time.Time
}

// NewBar starts a bar for the given number of runs.
func NewBar(w io.Writer, total int) *Bar {
	b := &Bar{out: w, shown: table.TerminalWidth(w) > 0 && total > 0, total: total, start: time.Now()}
	b.Add(0)
	return b
}

// Add counts n more runs as finished.
func (b *Bar) Add(n int) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.done = min(b.done+n, b.total)
	b.draw()
}

// Printf writes a message above the bar, with or without a terminal.
func (b *Bar) Printf(format string, args ...any) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.wipe()
	fmt.Fprintf(b.out, format, args...)
	b.draw()
}

// Close removes the bar.
func (b *Bar) Close() {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.wipe()
	b.shown = false
}

func (b *Bar) wipe() {
	if b.shown {
		fmt.Fprint(b.out, "\r\x1b[K")
	}
}

func (b *Bar) draw() {
	const length = 40
	if !b.shown {
		return
	}
	b.wipe()
	fmt.Fprintf(b.out, "%d/%d runs [%-*s]", b.done, b.total, length, strings.Repeat("=", length*b.done/b.total))
	if b.done > 0 {
		fmt.Fprintf(b.out, " %v left", (time.Since(b.start) / time.Duration(b.done) * time.Duration(b.total-b.done)).Round(time.Second))
	}
}
