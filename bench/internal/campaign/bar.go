package campaign

import (
	"fmt"
	"io"
	"sync"

	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"

	"github.com/pcover/pcover/internal/system/table"
)

// A Bar counts finished runs and estimates the time left. It shows only on a
// terminal, so that logs stay clean. Its methods may be called concurrently.
type Bar struct {
	mu        sync.Mutex
	out       io.Writer
	container *mpb.Progress // nil without a terminal
	bar       *mpb.Bar
}

// NewBar starts a bar for the given number of runs.
func NewBar(w io.Writer, total int) *Bar {
	if table.TerminalWidth(w) == 0 || total == 0 {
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
