package input

import (
	"cmp"
	"fmt"
	"strconv"
)

// A Token is a word or symbol of a file or of a command-line target.
type Token struct {
	Text string
	Name bool // a name or number, and not a symbol or keyword
	// Quoted marks a name that was written in quotes, so that it is never a number.
	Quoted bool
	// Spelling is what was typed, if text is another word for it.
	Spelling string
	Line     int
}

// A Cursor reads tokens one at a time from a scanner. After a failure it is at
// the end for good, so a parser needs to test only once, with finish.
type Cursor struct {
	Src *Source
	// scan returns the next token, which is empty at the end.
	scan func() (Token, error)
	Token
	Err error
}

// NewCursor starts at the first token.
func NewCursor(src *Source, scan func() (Token, error)) *Cursor {
	c := &Cursor{Src: src, scan: scan}
	c.Next()
	return c
}

// Next goes to the next token.
func (c *Cursor) Next() {
	if c.Err != nil {
		return
	}
	var err error
	c.Token, err = c.scan()
	c.Check(cmp.Or(err, c.Src.Ctx.Err()))
}

// AtEnd reports whether no token is left.
func (c *Cursor) AtEnd() bool { return c.Text == "" && !c.Name }

// Check records err, if it is the first failure, at the current line.
func (c *Cursor) Check(err error) {
	if err != nil && c.Err == nil {
		c.Err, c.Token = c.Src.Errorf(c.Line, "%w", err), Token{Line: c.Line}
	}
}

// Failf is Check for a message.
func (c *Cursor) Failf(format string, args ...any) { c.Check(fmt.Errorf(format, args...)) }

// Unexpected fails, and says what was wanted in place of the current token.
func (c *Cursor) Unexpected(wanted string) {
	found := fmt.Sprintf("%.80q", cmp.Or(c.Spelling, c.Text))
	if c.AtEnd() {
		found = "the end"
	}
	c.Failf("expected %s, found %s", wanted, found)
}

// Is reports whether the current token is this symbol or keyword.
func (c *Cursor) Is(symbol string) bool { return !c.Name && c.Text == symbol }

// Accept skips the current token if it is one of the symbols.
func (c *Cursor) Accept(symbols ...string) bool {
	for _, symbol := range symbols {
		if c.Is(symbol) {
			c.Next()
			return true
		}
	}
	return false
}

// Expect skips the symbol, or fails.
func (c *Cursor) Expect(symbol string) {
	if !c.Accept(symbol) {
		c.Unexpected(strconv.Quote(symbol))
	}
}

// LookUp passes the current token, which must be a name, to find and skips it.
func (c *Cursor) LookUp(what string, find func(string) (int, error)) int {
	if !c.Name {
		c.Unexpected(what)
		return 0
	}
	i, err := find(c.Text)
	c.Check(err)
	c.Next()
	return i
}

// Word reads any name.
func (c *Cursor) Word(what string) string {
	text := c.Text
	c.LookUp(what, func(string) (int, error) { return 0, nil })
	return text
}

// Count reads a number with the given parser.
func (c *Cursor) Count(parse func(string) (int64, error)) int64 {
	if !c.Name {
		c.Unexpected("a number")
		return 0
	}
	n, err := parse(c.Text)
	c.Check(err)
	c.Next()
	return n
}

// Finish returns the first failure, or one for tokens that are left over.
func (c *Cursor) Finish() error {
	if !c.AtEnd() {
		c.Unexpected("the end")
	}
	return c.Err
}
