package format

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/pcover/pcover/petri"
)

// targetPunctuation ends a name that is not in quotes.
const targetPunctuation = `,&|+*()<>=!"`

// targetSymbols maps the spellings on the command line to LoLA's, longest first.
func targetSymbols() [][2]string {
	return [][2]string{
		{"&&", "AND"}, {"||", "OR"}, {">=", ">="}, {"<=", "<="}, {"==", "="}, {"!=", "!="},
		{",", "AND"}, {"&", "AND"}, {"|", "OR"}, {"!", "NOT"},
		{"+", "+"}, {"*", "*"}, {"(", "("}, {")", ")"}, {"<", "<"}, {">", ">"}, {"=", "="},
	}
}

func isTargetKeyword(word string) bool {
	return slices.Contains([]string{"AND", "OR", "NOT", "TRUE", "FALSE", "FIREABLE"}, strings.ToUpper(word))
}

func endsTargetName(r rune) bool {
	return unicode.IsSpace(r) || strings.ContainsRune(targetPunctuation, r)
}

// scanTarget returns a scanner for the syntax of --target. A word such as "or"
// is a keyword unless the net has a place of that name.
func scanTarget(rest string, places *directory) func() (token, error) {
	symbols := targetSymbols()
	return func() (token, error) {
		rest = strings.TrimSpace(rest)
		if strings.HasPrefix(rest, `"`) {
			quoted, err := strconv.QuotedPrefix(rest)
			if err != nil {
				return token{}, errors.New("a name in quotes is not closed, or has a bad escape")
			}
			rest = rest[len(quoted):]
			name, err := strconv.Unquote(quoted)
			return token{text: name, name: true, quoted: true}, err
		}
		for _, symbol := range symbols {
			if after, found := strings.CutPrefix(rest, symbol[0]); found {
				rest = after
				return token{text: symbol[1], spelling: symbol[0]}, nil
			}
		}
		var word string
		word, rest = cutWord(rest, endsTargetName)
		if _, isPlace := places.byName[word]; word == "" || !isPlace && isTargetKeyword(word) {
			return token{text: strings.ToUpper(word)}, nil
		}
		return token{text: word, name: true}, nil
	}
}

// cutWord splits s before the first character that ends a word.
func cutWord(s string, ends func(rune) bool) (word, rest string) {
	if end := strings.IndexFunc(s, ends); end >= 0 {
		return s[:end], s[end:]
	}
	return s, ""
}

// argument returns a parser for a value that the user gave for the net.
func (s *source) argument(net *petri.Net, kind, value string) *predicateParser {
	places := placeDirectory(net)
	src := &source{ctx: s.ctx, name: fmt.Sprintf("%s %.80q", kind, value)}
	return &predicateParser{cursor: newCursor(src, scanTarget(value, places)), net: net, places: places, bareNames: true}
}

// addTarget adds the alternatives of a target in the syntax of --target.
func (s *source) addTarget(p *petri.Problem, target string) error {
	parser := s.argument(&p.Net, "target", target)
	f := parser.predicate()
	if err := parser.finish(); err != nil {
		return err
	}
	return s.addFormula(p, f)
}

func (s *source) addFormula(p *petri.Problem, f *formula) error {
	targets, err := targetsOf(s.ctx, p, f, s.opts.EqualsAsAtLeast)
	if err == nil && len(targets) == 0 {
		// An empty list would look like a net that was given no target.
		err = s.errorf(0, "no marking at all satisfies the target")
	}
	p.Targets = append(p.Targets, targets...)
	return err
}

// assignments reads "p=1, q>=2", and reports each item to set.
func (p *predicateParser) assignments(set func(e petri.Entry, atLeast bool)) error {
	seen := map[int]bool{}
	for more := !p.atEnd(); more; more = p.accept("AND") {
		name := p.text
		place := p.lookUp("a place", p.places.find)
		if seen[place] {
			p.failf("%q is given twice", name)
		}
		seen[place] = true
		atLeast := p.is(">=")
		if !p.accept("=", ">=") {
			p.unexpected(`"="`)
		}
		if tokens := p.count(parseCount); p.err == nil {
			set(petri.Entry{Place: place, Tokens: tokens}, atLeast)
		}
	}
	return p.finish()
}

// setInit overrides the start of the places that the Init option names.
func (s *source) setInit(p *petri.Problem) error {
	if s.opts.Init == "" {
		return nil
	}
	entries := slices.Clone(p.Init)
	err := s.argument(&p.Net, "init", s.opts.Init).assignments(func(e petri.Entry, atLeast bool) {
		entries = append(slices.DeleteFunc(entries, func(old petri.Entry) bool { return old.Place == e.Place }), e)
		p.Parametric = slices.DeleteFunc(p.Parametric, func(old int) bool { return old == e.Place })
		if atLeast {
			p.Parametric = append(p.Parametric, e.Place)
		}
	})
	if err != nil {
		return err
	}
	slices.Sort(p.Parametric)
	p.Init, err = petri.NewMarking(entries...)
	return err
}

// ParseMarking reads a marking such as "p1=1, p2=3". Other places are empty.
func ParseMarking(net *petri.Net, marking string) (petri.Marking, error) {
	var entries []petri.Entry
	err := (&source{ctx: context.Background()}).argument(net, "marking", marking).
		assignments(func(e petri.Entry, _ bool) { entries = append(entries, e) })
	if err != nil {
		return nil, err
	}
	return petri.NewMarking(entries...)
}

// Quote returns a name as it is written in a target.
func Quote(name string) string {
	if isNumber(name) || isTargetKeyword(name) || strings.ContainsFunc(name, endsTargetName) || !strconv.CanBackquote(name) {
		return strconv.Quote(name)
	}
	return name
}

// targetText writes the targets in the syntax of --target.
func targetText(p *petri.Problem) string {
	alternatives := make([]string, len(p.Targets))
	for i, target := range p.Targets {
		atoms := make([]string, len(target))
		for j, e := range target {
			atoms[j] = fmt.Sprintf("%s>=%d", Quote(p.Places[e.Place]), e.Tokens)
		}
		if alternatives[i] = strings.Join(atoms, ", "); len(atoms) == 0 {
			alternatives[i] = "0>=0"
		}
	}
	return strings.Join(alternatives, " | ")
}
