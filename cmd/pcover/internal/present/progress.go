package present

import (
	"fmt"
	"io"
	"time"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/internal/system/table"
)

// Progress returns a function that shows the counters of a search once it has taken
// a second, and one that wipes them. The first is nil if w is not a terminal.
func Progress(w io.Writer) (show func(cover.Counters), wipe func()) {
	columns := table.TerminalWidth(w)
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
