package input

import (
	"errors"
	"strings"
	"unicode"
)

// A Text is what a lexer has left to read.
type Text struct {
	Rest string
	Line int
}

// Skip goes n bytes on.
func (t *Text) Skip(n int) {
	t.Line += strings.Count(t.Rest[:n], "\n")
	t.Rest = t.Rest[n:]
}

// SkipSpace goes past white space.
func (t *Text) SkipSpace() { t.Skip(len(t.Rest) - len(strings.TrimLeftFunc(t.Rest, unicode.IsSpace))) }

// SkipLine goes to the end of the line.
func (t *Text) SkipLine() { _, t.Rest = CutWord(t.Rest, func(r rune) bool { return r == '\n' }) }

// SkipComment goes past the comment that starts here with "/*".
func (t *Text) SkipComment() error {
	n := strings.Index(t.Rest[2:], "*/")
	if n < 0 {
		return errors.New(`a comment that starts with "/*" is not closed`)
	}
	t.Skip(n + 4)
	return nil
}

// CutWord splits s before the first character that ends a word.
func CutWord(s string, ends func(rune) bool) (word, rest string) {
	if end := strings.IndexFunc(s, ends); end >= 0 {
		return s[:end], s[end:]
	}
	return s, ""
}
