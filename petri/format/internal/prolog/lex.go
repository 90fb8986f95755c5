package prolog

import (
	"errors"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pcover/pcover/petri/format/internal/input"
)

type lexer struct{ input.Text }

func endsAtom(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }

func (s *lexer) scan() (input.Token, error) {
	for s.SkipSpace(); strings.HasPrefix(s.Rest, "%") || strings.HasPrefix(s.Rest, "/*"); s.SkipSpace() {
		if s.Rest[0] == '%' {
			s.SkipLine()
		} else if err := s.SkipComment(); err != nil {
			return input.Token{Line: s.Line}, err
		}
	}
	t := input.Token{Line: s.Line}
	if strings.HasPrefix(s.Rest, "'") {
		return s.quoted(t)
	}
	t.Text, s.Rest = input.CutWord(s.Rest, endsAtom)
	if t.Name = t.Text != ""; !t.Name {
		_, size := utf8.DecodeRuneInString(s.Rest)
		t.Text, s.Rest = s.Rest[:size], s.Rest[size:]
	}
	return t, nil
}

// quoted reads an atom, in which a quote is doubled or follows a backslash.
func (s *lexer) quoted(t input.Token) (input.Token, error) {
	var escaped strings.Builder
	for rest := s.Rest[1:]; ; {
		n := strings.IndexAny(rest, "'\\\n")
		switch {
		case n < 0 || rest[n] == '\n':
			return t, errors.New("a name in quotes is not closed on its line")
		case strings.HasPrefix(rest[n:], "''") || strings.HasPrefix(rest[n:], `\'`) || strings.HasPrefix(rest[n:], `\\`):
			escaped.WriteString(rest[:n] + rest[n+1:n+2])
			rest = rest[n+2:]
		case rest[n] == '\\':
			return t, errors.New(`in a name, a backslash may only come before ' or \`)
		default:
			t.Text, t.Name, s.Rest = escaped.String()+rest[:n], true, rest[n+1:]
			return t, nil
		}
	}
}
