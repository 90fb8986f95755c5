package supervise

import (
	"bytes"
	"io"
	"os"
	"regexp"
	"slices"
	"time"
)

// kept is about how many bytes are kept from each end of an output, so that a chatty
// program cannot fill the disk.
const kept = 512 << 10

// An excerpt keeps both ends of what is written to it. Of the lines in between, it keeps the
// first that matches each of its patterns, so that a verdict is found wherever it is printed.
type excerpt struct {
	patterns           []*regexp.Regexp // those that no line of the middle has matched yet
	head, middle, tail []byte
}

func (e *excerpt) Write(p []byte) (int, error) {
	e.tail = append(e.tail, p...)
	for len(e.tail) > 3*kept {
		if e.head == nil {
			e.head = e.takeLines()
		}
		for line := range bytes.Lines(e.takeLines()) {
			e.search(line)
		}
	}
	return len(p), nil
}

// takeLines removes whole lines from the start of the tail. If it must split a line, it marks
// both parts, so that a pattern cannot take either for a whole line.
func (e *excerpt) takeLines() []byte {
	end := bytes.LastIndexByte(e.tail[:kept], '\n') + 1
	if end == 0 {
		part := slices.Concat(e.tail[:kept], []byte("…\n"))
		e.tail = slices.Concat([]byte("…"), e.tail[kept:])
		return part
	}
	lines := slices.Clone(e.tail[:end])
	e.tail = slices.Delete(e.tail, 0, end)
	return lines
}

func (e *excerpt) search(line []byte) {
	text := bytes.TrimSuffix(bytes.TrimSuffix(line, []byte("\n")), []byte("\r"))
	before := len(e.patterns)
	e.patterns = slices.DeleteFunc(e.patterns, func(pattern *regexp.Regexp) bool { return pattern.Match(text) })
	if len(e.patterns) < before {
		e.middle = slices.Concat(e.middle, []byte(leftOut), line)
	}
}

const leftOut = "[output left out]\n"

func (e *excerpt) bytes() []byte {
	if e.head == nil {
		return e.tail
	}
	return slices.Concat(e.head, e.middle, []byte(leftOut), e.tail)
}

// A capture collects what is written to a pipe.
type capture struct {
	in, out *os.File
	done    chan struct{}
	excerpt excerpt
}

func newCapture(patterns []string) (*capture, error) {
	c := &capture{done: make(chan struct{})}
	for _, text := range patterns {
		pattern, err := regexp.Compile(text)
		if err != nil {
			return nil, err
		}
		c.excerpt.patterns = append(c.excerpt.patterns, pattern)
	}
	var err error
	if c.out, c.in, err = os.Pipe(); err != nil {
		return nil, err
	}
	go func() {
		defer close(c.done)
		defer c.out.Close()
		_, _ = io.Copy(&c.excerpt, c.out) // What was read so far is all there is.
	}()
	return c, nil
}

// finish returns the output, once no process holds the pipe. One that has escaped
// is not waited for long.
func (c *capture) finish() []byte {
	c.in.Close()
	_ = c.out.SetReadDeadline(time.Now().Add(5 * time.Second)) // It may be closed already.
	<-c.done
	return c.excerpt.bytes()
}
