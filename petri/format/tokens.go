package format

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
)

// A token is a word or symbol of LoLA, of Tina or of a command-line target.
type token struct {
	text string
	name bool // a name or number, and not a symbol or keyword
	// quoted marks a name that was written in quotes, so that it is never a number.
	quoted bool
	// spelling is what was typed, if text is another word for it.
	spelling string
	line     int
}

// A cursor reads tokens one at a time from a scanner. After a failure it is at
// the end for good, so a parser needs to test only once, with finish.
type cursor struct {
	src *source
	// scan returns the next token, which is empty at the end.
	scan func() (token, error)
	token
	err error
}

func newCursor(src *source, scan func() (token, error)) *cursor {
	c := &cursor{src: src, scan: scan}
	c.next()
	return c
}

func (c *cursor) next() {
	if c.err != nil {
		return
	}
	var err error
	c.token, err = c.scan()
	c.check(errors.Join(err, c.src.ctx.Err()))
}

func (c *cursor) atEnd() bool { return c.text == "" && !c.name }

// check records err, if it is the first failure, at the current line.
func (c *cursor) check(err error) {
	if err != nil && c.err == nil {
		c.err, c.token = c.src.errorf(c.line, "%w", err), token{line: c.line}
	}
}

func (c *cursor) failf(format string, args ...any) { c.check(fmt.Errorf(format, args...)) }

func (c *cursor) unexpected(wanted string) {
	found := fmt.Sprintf("%.80q", cmp.Or(c.spelling, c.text))
	if c.atEnd() {
		found = "the end"
	}
	c.failf("expected %s, found %s", wanted, found)
}

func (c *cursor) is(symbol string) bool { return !c.name && c.text == symbol }

// accept skips the current token if it is one of the symbols.
func (c *cursor) accept(symbols ...string) bool {
	for _, symbol := range symbols {
		if c.is(symbol) {
			c.next()
			return true
		}
	}
	return false
}

func (c *cursor) expect(symbol string) {
	if !c.accept(symbol) {
		c.unexpected(strconv.Quote(symbol))
	}
}

// lookUp passes the current token, which must be a name, to find and skips it.
func (c *cursor) lookUp(what string, find func(string) (int, error)) int {
	if !c.name {
		c.unexpected(what)
		return 0
	}
	i, err := find(c.text)
	c.check(err)
	c.next()
	return i
}

// count reads a number with the given parser.
func (c *cursor) count(parse func(string) (int64, error)) int64 {
	if !c.name {
		c.unexpected("a number")
		return 0
	}
	n, err := parse(c.text)
	c.check(err)
	c.next()
	return n
}

// finish returns the first failure, or one for tokens that are left over.
func (c *cursor) finish() error {
	if !c.atEnd() {
		c.unexpected("the end")
	}
	return c.err
}

// replay goes back to the first of the tokens, whose last is the current one.
func (c *cursor) replay(tokens []token) {
	scan := c.scan
	c.scan = func() (token, error) {
		if len(tokens) == 0 {
			return scan()
		}
		t := tokens[0]
		tokens = tokens[1:]
		return t, nil
	}
	c.next()
}
