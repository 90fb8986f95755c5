package spec

import (
	"errors"
	"fmt"
	"io"
	"math"
	"unicode/utf8"

	"github.com/pcover/pcover/internal/nets/sizes"
	"github.com/pcover/pcover/internal/system/text"
	"github.com/pcover/pcover/petri/format/internal/input"
)

// A specToken is one of these kinds, or a punctuation character.
type specToken byte

const (
	specEnd specToken = iota
	specName
	specNumber
	specAtLeast // >=
	specArrow   // ->
	specKeyword
)

// A lexer splits a .spec stream into tokens without allocating.
type lexer struct {
	r    io.Reader
	buf  []byte
	pos  int
	eof  bool
	err  error // the first failure; the token is specEnd from then on
	line int

	token  specToken
	text   []byte // valid until the next call of next
	number int64
}

func newLexer(r io.Reader) *lexer {
	return &lexer{r: r, buf: make([]byte, 0, text.BufferSize), line: 1}
}

// refill makes sure that a token of the greatest length is wholly in buf.
func (l *lexer) refill() {
	kept := copy(l.buf[:cap(l.buf)], l.buf[l.pos:])
	l.buf, l.pos = l.buf[:kept], 0
	for !l.eof && len(l.buf) <= sizes.MaxNameLength+1 {
		n, err := l.r.Read(l.buf[len(l.buf):cap(l.buf)])
		l.buf, l.eof = l.buf[:len(l.buf)+n], err != nil
		if err != nil && !errors.Is(err, io.EOF) {
			l.fail(err)
		}
	}
}

func (l *lexer) fail(err error) {
	if l.err == nil {
		l.err = err
	}
	l.token, l.eof, l.pos = specEnd, true, len(l.buf)
}

// next goes to the next token. It has the most common ones at hand, as a large file has millions.
func (l *lexer) next() {
	rest := l.buf[l.pos:]
	for len(rest) > 0 && rest[0] == ' ' {
		rest = rest[1:]
	}
	l.pos = len(l.buf) - len(rest)
	if len(rest) <= sizes.MaxNameLength+1 {
		l.skipAndScan()
		return
	}
	switch c := rest[0]; {
	case c == ',' || c == '\'' || c == '=' || c == '+' || c == ';' || c == '-' && rest[1] != '>':
		l.token, l.text, l.pos = specToken(c), rest[:1], l.pos+1
	case c-'0' < 10 && (rest[1] == ',' || rest[1] == ';' || rest[1] == ' '):
		l.token, l.text, l.pos, l.number = specNumber, rest[:1], l.pos+1, int64(c-'0')
	case isSpecWordByte(c) || c == '>':
		l.scan(rest)
	default:
		l.skipAndScan()
	}
}

func (l *lexer) skipAndScan() {
	inComment := false
	for {
		if len(l.buf)-l.pos <= sizes.MaxNameLength+1 && !l.eof {
			l.refill()
		}
		if l.pos == len(l.buf) {
			l.token, l.text = specEnd, nil
			return
		}
		rest := l.buf[l.pos:]
		switch c := rest[0]; {
		case c == ' ':
		case c == '\n' || c == '\r' && (len(rest) == 1 || rest[1] != '\n'):
			l.line++
			inComment = false
		case inComment || c == '\t' || c == '\r' || c == '\f' || c == '\x1a':
		case c == '#':
			inComment = true
		case c == 0xa0 || c == 0xc2 && len(rest) > 1 && rest[1] == 0xa0: // a no-break space
		default:
			l.scan(rest)
			return
		}
		l.pos++
	}
}

// wordBytes is a table, since tests for ranges would be mispredicted within a name.
var wordBytes = func() (table [256]bool) { //nolint:gochecknoglobals // Nothing writes to it.
	for _, c := range input.Letters + "0123456789_" {
		table[c] = true
	}
	return table
}()

func isSpecWordByte(c byte) bool { return wordBytes[c] }

func (l *lexer) scan(rest []byte) {
	n := 0
	for n < len(rest) && isSpecWordByte(rest[n]) {
		n++
	}
	if n > 0 && n < len(rest) && (rest[n] == '.' || rest[n] == '$' || rest[n] == '[') {
		n = l.javaName(rest, n)
	}
	switch c := rest[0]; {
	case n > sizes.MaxNameLength:
		l.fail(fmt.Errorf("a name or number is longer than the limit of %d bytes", sizes.MaxNameLength))
		return
	case c-'0' < 10:
		l.token = specNumber
		if err := l.scanNumber(rest[:n]); err != nil {
			l.fail(err)
			return
		}
	case n > 0 && isSpecKeyword(string(rest[:n])):
		l.token = specKeyword
	case n > 0:
		l.token = specName
	case c == '>' && len(rest) > 1 && rest[1] == '=':
		l.token, n = specAtLeast, 2
	case c == '-' && len(rest) > 1 && rest[1] == '>':
		l.token, n = specArrow, 2
	case c > ' ' && c < 0x7f:
		l.token, n = specToken(c), 1
	default:
		r, size := utf8.DecodeRune(rest)
		if size == 1 {
			r = rune(c) // Latin-1
		}
		l.fail(fmt.Errorf("unexpected character %q: outside comments, a .spec file is plain ASCII", r))
		return
	}
	l.text = rest[:n]
	l.pos += n
}

// javaName extends a word to a name such as java.util.Map$Entry[], as in the Sypet benchmarks.
func (l *lexer) javaName(rest []byte, n int) int {
	for n < len(rest) {
		switch c := rest[n]; {
		case c == '[' && n+1 < len(rest) && rest[n+1] == ']':
			n += 2
		case c == '.' || c == '$' || isSpecWordByte(c):
			n++
		default:
			return n
		}
	}
	return n
}

func (l *lexer) scanNumber(digits []byte) error {
	l.number = 0
	for _, c := range digits {
		if c-'0' >= 10 || l.number > (math.MaxInt64-int64(c-'0'))/10 {
			_, err := input.ParseCount(string(digits))
			return err
		}
		l.number = l.number*10 + int64(c-'0')
	}
	return nil
}

func isSpecKeyword(word string) bool {
	switch word {
	case "vars", "rules", "init", "target", "invariants", "true", "in":
		return true
	}
	return false
}

func (l *lexer) at(keyword string) bool {
	return l.token == specKeyword && string(l.text) == keyword
}
