// Package spec reads and writes mist's .spec format.
package spec

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/pcover/pcover/internal/nets/sizes"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/formula"
	"github.com/pcover/pcover/petri/format/internal/input"
)

// A parser reads mist's format. Its rules are named t1, t2 and so on.
type parser struct {
	*lexer
	src     *input.Source
	b       *input.Builder
	spelled map[string][]int // made on first use
	// recent holds the variables of the last rule, in its order. mentions counts those of this one.
	recent   [16]int
	mentions int

	// Scratch space for the conjunction or rule being read.
	constraints []constraint
	touched     []int
	slots       []slot // by place
	stamp       int
	slab        []petri.Entry
	slabSize    int // of the next one, which grows with the file
	assignments []assignment
	sum         []int
	twice       []int // places that are updated twice
}

// A constraint is "x >= low", "x = low" or "x in [low,high]".
type constraint struct {
	place     int
	relation  specToken
	low, high int64
	line      int
}

// A slot is what the current rule says of a place.
type slot struct {
	stamp         int // the conjunction that last named it
	guard, change int64
	updated       bool
}

func (s slot) taken() int64 { return max(s.guard, -s.change) }

// Read streams a file, since the largest nets come in this format.
func Read(src *input.Source, r io.Reader) (*petri.Problem, error) {
	p := &parser{lexer: newLexer(r), src: src, b: input.NewBuilder()}
	p.next()
	err := p.parse()
	if p.err != nil { // The lexer's failure is the cause of the parser's.
		return nil, src.Errorf(p.line, "%w", p.err)
	}
	if err != nil {
		return nil, err
	}
	return &p.b.Problem, formula.SetInit(src, &p.b.Problem)
}

func (p *parser) parse() error {
	sections := []struct {
		keyword  string
		parse    func() error
		optional bool
	}{
		{"vars", p.vars, false}, {"rules", p.rules, false}, {"init", p.init, false},
		{"target", p.targets, true}, {"invariants", p.invariants, true},
	}
	for _, section := range sections {
		if p.token == specEnd && section.optional {
			return nil
		}
		if !p.at(section.keyword) {
			return p.unexpected(fmt.Sprintf("the section %q", section.keyword))
		}
		p.next()
		if err := section.parse(); err != nil {
			return err
		}
	}
	if p.token != specEnd {
		return p.unexpected("the end of the file")
	}
	return nil
}

func (p *parser) unexpected(wanted string) error {
	found := strconv.Quote(string(p.text))
	if p.token == specEnd {
		found = "the end of the file"
	}
	return p.src.Errorf(p.line, "expected %s, found %s", wanted, found)
}

func (p *parser) accept(token specToken) bool {
	if p.token != token {
		return false
	}
	p.next()
	return true
}

func (p *parser) variable() (int, error) {
	if p.token != specName {
		return 0, p.unexpected("a variable")
	}
	// In a generated net, a rule mostly names what the one before it did, which saves the look-up.
	recent := &p.recent[p.mentions%len(p.recent)]
	p.mentions++
	place, declared := *recent, *recent < len(p.slots) && string(p.text) == p.name(*recent)
	if !declared {
		place, declared = p.b.Places[string(p.text)]
	}
	if !declared {
		place, declared = p.spelledOut()
	}
	if !declared {
		return 0, p.src.Errorf(p.line, "the variable %q is not declared%s", p.text, input.Suggest(string(p.text), p.b.Problem.Places))
	}
	*recent = place
	p.next()
	return place, nil
}

// spelledOut finds the one variable that the name stands for, if that is written with words
// for its signs. The rules of some Sypet benchmarks do so.
func (p *parser) spelledOut() (place int, found bool) {
	if p.spelled == nil {
		p.spelled = map[string][]int{}
		words := strings.NewReplacer(".", "dot", "$", "dollar", "[", "leftbracket", "]", "rightbracket")
		for place, name := range p.b.Problem.Places {
			p.spelled[words.Replace(name)] = append(p.spelled[words.Replace(name)], place)
		}
	}
	places := p.spelled[string(p.text)]
	if len(places) != 1 {
		return 0, false
	}
	p.src.NoteOncef(p.line, "%s is not declared, and is taken for %s; so are other names with words for signs", p.text, p.name(places[0]))
	return places[0], true
}

func (p *parser) count() (int64, error) {
	n := p.number
	if !p.accept(specNumber) {
		return 0, p.unexpected("a number")
	}
	return n, nil
}

func (p *parser) name(place int) string { return p.b.Problem.Places[place] }

func (p *parser) vars() error {
	for ; p.token == specName; p.next() {
		if _, twice := p.b.Places[string(p.text)]; twice {
			return p.src.Errorf(p.line, "the variable %q is declared twice", p.text)
		}
		if bytes.ContainsAny(p.text, ".$[") {
			p.src.NoteOncef(p.line, "mist itself refuses names such as %s", p.text)
		}
		if _, err := p.b.Place(string(p.text)); err != nil {
			return p.src.Errorf(p.line, "%w", err)
		}
	}
	p.slots = make([]slot, len(p.b.Places))
	return nil
}

func (p *parser) atConjunction() bool { return p.token == specName || p.at("true") }

// conjunction reads constraints joined by commas into p.constraints.
func (p *parser) conjunction() error {
	p.stamp++
	p.constraints, p.touched = p.constraints[:0], p.touched[:0]
	if p.token == specArrow {
		p.src.NoteOnce(p.line, `a rule has no guard, which mist itself refuses; it is read as "true"`)
		return nil
	}
	for {
		if p.at("true") {
			p.next()
		} else if err := p.constraint(); err != nil {
			return err
		}
		if !p.accept(',') {
			return nil
		}
	}
}

func (p *parser) constraint() (err error) {
	c := constraint{line: p.line}
	if c.place, err = p.variable(); err != nil {
		return err
	}
	if p.slots[c.place].stamp == p.stamp {
		return p.src.Errorf(c.line, "the variable %q is constrained twice in one conjunction", p.name(c.place))
	}
	c.relation = p.token
	switch {
	case p.accept(specAtLeast) || p.accept('='):
		c.low, err = p.count()
		c.high = c.low
	case p.at("in"):
		p.next()
		err = p.interval(&c)
	default:
		err = p.unexpected(`">=", "=" or "in"`)
	}
	p.slots[c.place] = slot{stamp: p.stamp, guard: c.low}
	p.constraints, p.touched = append(p.constraints, c), append(p.touched, c.place)
	return err
}

func (p *parser) interval(c *constraint) error {
	var numbers []int64
	for _, token := range []specToken{'[', specNumber, ',', specNumber, ']'} {
		if token == specNumber {
			numbers = append(numbers, p.number)
		}
		if !p.accept(token) {
			return p.unexpected("an interval such as [0,3]")
		}
	}
	if c.low, c.high = numbers[0], numbers[1]; c.low > c.high {
		return p.src.Errorf(c.line, "the interval for %q is empty", p.name(c.place))
	}
	return nil
}

func (p *parser) rules() error {
	// One slice would be copied again and again as it grows.
	const chunkSize = 512
	var chunks [][]petri.Transition
	for n := 0; p.atConjunction() || p.token == specArrow; n++ {
		line := p.line
		var t petri.Transition
		if err := sizes.Admit("transition", "t", n, sizes.MaxTransitions); err != nil {
			return p.src.Errorf(line, "%w", err)
		}
		if err := p.rule(); err != nil {
			return err
		}
		if err := p.fill(&t, n); err != nil {
			return p.src.Errorf(line, "%w", err)
		}
		if n%chunkSize == 0 {
			chunks = append(chunks, make([]petri.Transition, 0, chunkSize))
		}
		chunks[n/chunkSize] = append(chunks[n/chunkSize], t)
	}
	p.b.Problem.Transitions = slices.Concat(chunks...)
	nameInOrder(p.b.Problem.Transitions)
	return nil
}

// nameInOrder names the transitions t1, t2 and so on. All names are cut from one string.
func nameInOrder(transitions []petri.Transition) {
	var names strings.Builder
	names.Grow(len(transitions) * len("t"+strconv.Itoa(len(transitions))))
	name := []byte("t")
	for i := range transitions {
		name = strconv.AppendInt(name[:1], int64(i+1), 10)
		names.Write(name)
		transitions[i].Name = names.String()[names.Len()-len(name):]
	}
}

// fill makes t, which is the n-th transition, the rule just read.
func (p *parser) fill(t *petri.Transition, n int) (err error) {
	if len(p.assignments) > 0 {
		p.src.Effects[n], err = p.withMoves(t)
		return err
	}
	if len(p.twice) > 0 {
		return fmt.Errorf("the variable %q is updated twice in one rule", p.name(p.twice[0]))
	}
	if t.Pre, t.Post = p.arcs(); t.Post == nil {
		return petri.ErrOverflow
	}
	return nil
}

func (p *parser) rule() error {
	p.assignments, p.twice, p.mentions = p.assignments[:0], p.twice[:0], 0
	if err := p.conjunction(); err != nil {
		return err
	}
	for _, c := range p.constraints {
		if c.relation == specAtLeast {
			continue
		}
		kind := "an upper bound in a guard"
		if c.high == 0 {
			kind = "a zero test"
		}
		return p.src.Errorf(c.line, "%s on %q: %w", kind, p.name(c.place), input.ErrNotMonotone)
	}
	if !p.accept(specArrow) {
		return p.unexpected(`"," or "->"`)
	}
	for more := p.token != ';'; more; more = p.accept(',') {
		if err := p.update(); err != nil {
			return err
		}
	}
	if !p.accept(';') {
		return p.unexpected(`"," or ";"`)
	}
	return nil
}

// arcs returns pre = max(guard, −change) and post = pre + change for the rule
// just read, or nil if that overflows. They are cut from a shared slab, since
// allocation would otherwise dominate reading.
func (p *parser) arcs() (pre, post petri.Marking) {
	slices.Sort(p.touched)
	n := len(p.touched)
	if len(p.slab) <= 2*n {
		p.slab = make([]petri.Entry, 2*n+1+p.slabSize)
		p.slabSize = min(2*p.slabSize+256, 1<<15)
	}
	pre = p.slab[:0]
	for _, place := range p.touched {
		if s := p.slots[place]; s.taken() > 0 {
			pre = append(pre, petri.Entry{Place: place, Tokens: s.taken()})
		}
	}
	post = pre[len(pre):]
	for _, place := range p.touched {
		s := p.slots[place]
		if s.change > math.MaxInt64-s.taken() {
			return nil, nil
		}
		if given := s.taken() + s.change; given > 0 {
			post = append(post, petri.Entry{Place: place, Tokens: given})
		}
	}
	p.slab = p.slab[len(pre)+len(post):]
	return slices.Clip(pre), slices.Clip(post)
}

// marking returns the conjunction just read. For coverability, a start in an
// interval is as good as its top.
func (p *parser) marking() petri.Marking {
	var m petri.Marking
	for _, c := range p.constraints {
		if c.high > 0 {
			m = append(m, petri.Entry{Place: c.place, Tokens: c.high})
		}
	}
	slices.SortFunc(m, func(a, b petri.Entry) int { return a.Place - b.Place })
	return m
}

func (p *parser) init() error {
	problem := &p.b.Problem
	fixed := make([]bool, len(problem.Places))
	named := 0
	if p.atConjunction() {
		if err := p.conjunction(); err != nil {
			return err
		}
		for _, c := range p.constraints {
			fixed[c.place] = c.relation != specAtLeast
		}
		problem.Init, named = p.marking(), len(p.constraints)
	}
	for place, isFixed := range fixed {
		if !isFixed {
			problem.Parametric = append(problem.Parametric, place)
		}
	}
	if left := len(fixed) - named; left > 0 {
		p.src.Note("%s: init leaves out %d of the variables; as in mist, they may start at any value", p.src.Name, left)
	}
	return nil
}

func (p *parser) targets() error {
	var targets []petri.Marking
	var refusal error
	for p.atConjunction() {
		if err := p.conjunction(); err != nil {
			return err
		}
		if !p.src.WantsTargets() || refusal != nil {
			continue
		}
		if len(targets) == sizes.MaxTargets {
			return p.src.Errorf(p.line, "%w", formula.ErrTooManyTargets)
		}
		targets, refusal = append(targets, p.marking()), p.checkTarget()
	}
	return p.src.OwnTargets(&p.b.Problem, func() error {
		p.b.Problem.Targets = targets
		return refusal
	})
}

func (p *parser) checkTarget() error {
	for _, c := range p.constraints {
		switch {
		case c.relation == specKeyword:
			return p.src.Errorf(c.line, "an interval for %q in a target: %w", p.name(c.place), formula.ErrNotUpwardClosed)
		case c.relation == '=' && !p.src.Opts.EqualsAsAtLeast:
			return p.src.Errorf(c.line, "\"%s = %d\": %w", p.name(c.place), c.low, formula.ErrEquals)
		case c.relation == '=':
			p.src.NoteOnce(c.line, `"=" in a target is read as ">="`)
		}
	}
	return nil
}

// invariants checks the syntax and keeps nothing: a false claim there could
// turn a verdict.
func (p *parser) invariants() error {
	for p.atConjunction() {
		if err := p.conjunction(); err != nil {
			return err
		}
	}
	return nil
}
