package plugin

import (
	"fmt"
	"io"
	"strings"
	"sync"
)

// longestTail is how much of the standard error is kept.
const longestTail = 4096

// A tail passes on what a program writes to its standard error, and keeps the end.
type tail struct {
	copy io.Writer // may be nil

	mu      sync.Mutex
	end     []byte
	written int64
}

func (t *tail) Write(p []byte) (int, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.end, t.written = append(t.end, p...), t.written+int64(len(p))
	t.end = t.end[max(0, len(t.end)-longestTail):]
	if t.copy != nil {
		_, _ = t.copy.Write(p) // It is only for people.
	}
	return len(p), nil
}

func (t *tail) size() int64 {
	t.mu.Lock()
	defer t.mu.Unlock()
	return t.written
}

func (t *tail) lastLine() string {
	t.mu.Lock()
	defer t.mu.Unlock()
	text := strings.TrimSpace(string(t.end))
	return fmt.Sprintf("%.200s", text[strings.LastIndexByte(text, '\n')+1:])
}
