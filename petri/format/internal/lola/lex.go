package lola

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/pcover/pcover/petri/format/internal/formula"
	"github.com/pcover/pcover/petri/format/internal/input"
)

const punctuation = ",;:(){}"

func netKeywords() []string {
	return strings.Fields("PLACE MARKING TRANSITION CONSUME PRODUCE SAFE WEAK STRONG FAIR FORMULA")
}

// formulaKeywords leaves out the temporal operators.
func formulaKeywords() []string {
	return strings.Fields("FORMULA AND OR XOR NOT TRUE FALSE FIREABLE DEADLOCK INITIAL MAX oo -> <-> >= > <= < = != + - *")
}

// A lexer splits LoLA's nets and formulas, which differ in their keywords.
type lexer struct {
	input.Text
	src       *input.Source
	keywords  []string
	inFormula bool
}

func newLexer(src *input.Source, content string) *lexer {
	return &lexer{Text: input.Text{Rest: content, Line: 1}, src: src, keywords: netKeywords()}
}

func (s *lexer) startFormula() { s.keywords, s.inFormula = formulaKeywords(), true }

func (s *lexer) scan() (input.Token, error) {
	t, err := s.word()
	if s.inFormula && formula.IsOperatorLetters(t.Text) {
		// "A" is an operator if a condition follows, and otherwise a place.
		ahead := *s
		next, _ := ahead.word() // An error comes up again.
		t.Name = !next.Name && !formula.IsTemporal(next.Text) && !slices.Contains([]string{"(", "NOT", "TRUE", "FALSE", "FIREABLE", "DEADLOCK", "INITIAL"}, next.Text)
	}
	return t, err
}

func (s *lexer) word() (input.Token, error) {
	for s.SkipSpace(); strings.HasPrefix(s.Rest, "/*") || strings.HasPrefix(s.Rest, "{"); s.SkipSpace() {
		skip := s.SkipComment
		if s.Rest[0] == '{' {
			skip = s.skipBraces
		}
		if err := skip(); err != nil {
			return input.Token{Line: s.Line}, err
		}
	}
	t := input.Token{Line: s.Line}
	t.Text, s.Rest = input.CutWord(s.Rest, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(punctuation, r) })
	switch {
	case t.Text == "" && s.Rest != "":
		t.Text, s.Rest = s.Rest[:1], s.Rest[1:]
	case s.inFormula && (t.Text == "<>" || t.Text == "#"):
		t.Text = "!="
	default:
		t.Name = t.Text != "" && !slices.Contains(s.keywords, t.Text) && (!s.inFormula || !formula.IsTemporal(t.Text))
	}
	return t, nil
}

// skipBraces goes to the last "}" of the line, as LoLA 2 does. If the line has none, it
// goes to the next, as LoLA 1 did.
func (s *lexer) skipBraces() error {
	line, _, _ := strings.Cut(s.Rest, "\n")
	first, last := strings.IndexByte(s.Rest, '}'), strings.LastIndexByte(line, '}')
	switch {
	case first < 0:
		return errors.New(`a comment that starts with "{" is not closed`)
	case last < 0:
		s.src.NoteOnce(s.Line, "a comment in braces takes several lines, as in older LoLA files")
		last = first
	case strings.Count(line[:first], "{") == 1:
		if text := betweenComments(line[first : last+1]); text != "" {
			s.src.NoteOncef(s.Line, `as in LoLA, a comment reaches to the last "}" of its line, so it swallows %.60q`, text)
		}
	}
	s.Skip(last + 1)
	return nil
}

// betweenComments returns the first text that follows a "}" and is outside braces.
func betweenComments(s string) string {
	for _, after := range strings.Split(s, "}")[1:] {
		if text, _, _ := strings.Cut(after, "{"); strings.TrimSpace(text) != "" {
			return strings.Trim(text, " \t,")
		}
	}
	return ""
}
