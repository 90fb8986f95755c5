// Package plugin makes a program an invariant, an order or a reduction. The two sides talk
// in lines of JSON, as docs/plugins.md specifies.
//
// This file is what the three kinds share: it starts the program, passes lines to and fro,
// tells a slow program from one that hangs, and ends it.
package plugin

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"time"

	"github.com/pcover/pcover/internal/system/process"
)

const (
	// patience is how long a program may neither answer, nor compute, nor write to
	// its standard error.
	patience = 10 * time.Second
	// glance is how often a program that has not answered is looked at.
	glance = 125 * time.Millisecond
	// leave is how long it gets to exit.
	leave = 300 * time.Millisecond
	// longestAnswer bounds the line that answers a question about a marking.
	longestAnswer = 64 << 10
)

// A Command says how to start a plugin.
type Command struct {
	Name, Path string
	Args       []string
	// Messages is given the program's standard error. It may be nil.
	Messages io.Writer
}

// A program is a plugin that runs. It is not safe for concurrent use.
type program struct {
	name   string
	cmd    *exec.Cmd
	mark   process.Mark
	input  chan []byte
	lines  chan string     // closed at the end of its output
	exited <-chan struct{} // closed once it is waited for
	quit   chan struct{}
	stderr *tail
	pipe   time.Duration
	err    error // the first failure, after which nothing it says counts
}

// Busy is the error of a program that still owed an answer when a limit was reached.
type Busy struct {
	Name  string
	Cause error
	// Idle is how long it had done nothing.
	Idle time.Duration
}

func (b *Busy) Error() string {
	if b.Idle < 4*glance {
		return fmt.Sprintf("%v, while the plugin %s was working", b.Cause, b.Name)
	}
	return fmt.Sprintf("%v, while the plugin %s had done nothing for %.1f s; does it flush its output?", b.Cause, b.Name, b.Idle.Seconds())
}

func (b *Busy) Unwrap() error { return b.Cause }

// start runs the program, and sends it the first line. A line of its output is cut off
// at the given length.
func (c Command) start(first []byte, longestLine int) (*program, error) {
	p := &program{
		name: c.Name, cmd: exec.Command(c.Path, c.Args...), stderr: &tail{copy: c.Messages},
		input: make(chan []byte, 2), lines: make(chan string), quit: make(chan struct{}),
	}
	// A pipe of our own, since Wait would close the library's before all is read.
	out, outEnd, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	defer outEnd.Close()
	p.cmd.Stdout, p.cmd.Stderr, p.cmd.WaitDelay = outEnd, p.stderr, leave
	p.mark = process.NewMark(p.cmd)
	in, err := p.cmd.StdinPipe()
	if err == nil {
		p.exited, err = process.Start(p.cmd)
	}
	if errors.Is(err, syscall.ENOEXEC) {
		err = fmt.Errorf("%w (a script needs a first line such as #!/usr/bin/env python3)", err)
	}
	if err != nil {
		return nil, errors.Join(fmt.Errorf("the plugin %s cannot start: %w", c.Name, err), out.Close())
	}
	p.input <- first
	go write(in, p.input)
	go p.read(out, longestLine)
	return p, nil
}

// write runs apart, so that a program which does not read cannot block a limit.
func write(in io.WriteCloser, lines <-chan []byte) {
	defer in.Close()
	for data := range lines {
		_, _ = in.Write(data) // A program that has gone is noticed by its output.
	}
}

func (p *program) read(out *os.File, longestLine int) {
	defer close(p.lines)
	defer out.Close()
	for line := range linesOf(out, longestLine) {
		select {
		case p.lines <- line:
		case <-p.quit:
			return
		}
	}
}

func (p *program) failf(format string, args ...any) error {
	p.err = fmt.Errorf("the plugin %s %s", p.name, fmt.Sprintf(format, args...))
	return p.err
}

// stray is the error for a line that is not the answer which was expected.
func (p *program) stray(line, expected string) error {
	return p.failf("wrote the stray line %.80q, where %s belongs; other output goes to standard error", line, expected)
}

// ask sends a question, and returns the line that answers it.
func (p *program) ask(ctx context.Context, question func() []byte) (string, error) {
	if p.err != nil {
		return "", p.err
	}
	start := process.OwnCPU()
	defer func() { p.pipe += process.OwnCPU() - start }()
	select {
	case p.input <- question():
	case <-time.After(leave): // It has answered questions that it has not read.
		return "", p.failf("answers without reading its questions")
	}
	return p.await(ctx)
}

// Pipe returns the CPU time that this process has spent on the questions so far: to write
// them, to wait, and to read the answers. The program's own time is not in it.
func (p *program) Pipe() time.Duration { return p.pipe }

// await returns the next line. It tells a slow program from one that hangs by
// whether it does anything.
func (p *program) await(ctx context.Context) (string, error) {
	ticker := time.NewTicker(glance)
	defer ticker.Stop()
	active, done := time.Now(), int64(-1)
	for time.Since(active) < patience {
		select {
		case reply, open := <-p.lines:
			if open {
				return reply, nil
			}
			return "", p.failf("ended without an answer: %s", p.ending())
		case <-ticker.C:
			if now := int64(p.mark.Tree(p.cmd.Process.Pid).CPU) + p.stderr.size(); now != done {
				active, done = time.Now(), now
			}
		case <-ctx.Done():
			p.err = &Busy{p.name, context.Cause(ctx), time.Since(active)}
			return "", p.err
		}
	}
	return "", p.failf("hangs: it has done nothing for %.0f s, and has not answered; does it flush its output?", patience.Seconds())
}

func (p *program) ending() string {
	select {
	case <-p.exited:
		return strings.TrimSuffix(p.cmd.ProcessState.String()+": "+p.stderr.lastLine(), ": ")
	case <-time.After(2 * leave):
		return "it has closed its output"
	}
}

func (p *program) endInput() {
	if p.input != nil {
		close(p.input)
		p.input = nil
	}
}

// Finish ends the input, and fails if more output comes. One line too many would
// have put each later answer to the wrong question.
func (p *program) Finish() error {
	if p.err != nil {
		return p.err
	}
	p.endInput()
	p.err = errors.New("the plugin " + p.name + " has finished")
	deadline := time.After(leave)
	for {
		select {
		case reply, open := <-p.lines:
			if !open {
				return nil
			}
			if reply != "" {
				return p.failf("wrote the stray line %.80q, which answers no question", reply)
			}
		case <-deadline:
			return nil
		}
	}
}

// Close ends the program and all that it has started.
func (p *program) Close() error {
	p.endInput()
	close(p.quit)
	p.mark.End(p.cmd.Process.Pid, p.exited)
	return nil
}
