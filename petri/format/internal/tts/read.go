// Package tts reads Bfc's thread transition systems.
package tts

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"strconv"
	"strings"

	"github.com/pcover/pcover/internal/nets/sizes"
	"github.com/pcover/pcover/internal/system/text"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/formula"
	"github.com/pcover/pcover/petri/format/internal/input"
)

// A threadSystem is Bfc's thread transition system as a Petri net. Shared state
// i is the place si, local state j is lj, and the n-th transition is tn.
type threadSystem struct {
	petri.Problem
	shared, local int

	src         *input.Source
	line, steps int // the line that is being read, and how many transitions the file has had
	// byStep holds the transitions by their states, if the file has transfers.
	byStep map[[4]int]int
	// pool is the local state in which Bfc keeps spare threads, or 0 if it needs none.
	pool int
}

// Read reads a system, with its start and its targets in Bfc's syntax or in ours.
func Read(src *input.Source, content string) (*petri.Problem, error) {
	sys := threadSystem{src: src}
	for line := range strings.Lines(content) {
		sys.line++
		if line, _, _ = strings.Cut(line, "#"); sys.byStep == nil && strings.Contains(line, "~>") {
			if err := src.AdmitTransfer(sys.line, "a transfer (~>)"); err != nil {
				return nil, err
			}
			sys.byStep = map[[4]int]int{}
		}
	}
	inline, inlineLine := "", 0
	sys.line = 0
	for line := range strings.Lines(content) {
		sys.line++
		line, _, _ = strings.Cut(line, "#")
		var err error
		switch fields := strings.Fields(line); {
		case src.Ctx.Err() != nil:
			err = src.Ctx.Err()
		case len(fields) == 0:
		case sys.shared == 0:
			err = sys.header(fields)
		case len(fields) == 1 && isBfcTarget(fields[0]):
			if inline == "" {
				inline, inlineLine = fields[0], sys.line
			} else if src.WantsTargets() {
				err = errors.New("a second target, which Bfc would ignore; give alternatives with --target")
			}
		default:
			err = sys.transition(fields)
		}
		if err != nil {
			return nil, src.Errorf(sys.line, "%w", err)
		}
	}
	if sys.shared == 0 {
		return nil, src.Errorf(0, "the header, with the numbers of shared and local states, is missing")
	}
	if err := sys.start(src); err != nil {
		return nil, err
	}
	return &sys.Problem, sys.targets(src, inline, inlineLine)
}

func (sys *threadSystem) header(fields []string) error {
	if len(fields) != 2 {
		return errors.New("expected the header of a Bfc file: the numbers of shared and local states")
	}
	shared, err1 := input.ParseCount(fields[0])
	local, err2 := input.ParseCount(fields[1])
	switch {
	case err1 != nil || err2 != nil:
		return fmt.Errorf("the header: %w", cmp.Or(err1, err2))
	case shared == 0 || local == 0:
		return errors.New("the header needs at least one shared and one local state")
	case shared > sizes.MaxPlaces-local:
		return fmt.Errorf("the header declares more than the limit of %d states", sizes.MaxPlaces)
	}
	sys.shared, sys.local = int(shared), int(local)
	sys.Places = make([]string, 0, shared+local)
	for i := range sys.shared {
		sys.Places = append(sys.Places, "s"+strconv.Itoa(i))
	}
	for i := range sys.local {
		sys.Places = append(sys.Places, "l"+strconv.Itoa(i))
	}
	return nil
}

// state returns the marking with the shared state and one thread for each local.
func (sys *threadSystem) state(shared string, locals ...string) (petri.Marking, error) {
	var entries []petri.Entry
	for i, field := range append([]string{shared}, locals...) {
		kind, offset, limit := "local", sys.shared, sys.local
		if i == 0 {
			kind, offset, limit = "shared", 0, sys.shared
		}
		n, err := input.ParseCount(field)
		if err != nil {
			return nil, err
		}
		if n >= int64(limit) {
			return nil, fmt.Errorf("there is no %s state %d: the header declares 0 to %d", kind, n, limit-1)
		}
		entries = append(entries, petri.Entry{Place: offset + int(n), Tokens: 1})
	}
	return petri.NewMarking(entries...)
}

func (sys *threadSystem) transition(f []string) error {
	if err := sizes.Admit("transition", "t", sys.steps, sizes.MaxTransitions); err != nil {
		return err
	}
	if len(f) == 5 && (f[2] == "~>" || f[2] == "+>") {
		sys.pool = sys.local
	}
	switch sys.steps++; {
	case len(f) == 5 && f[2] == "~>":
		return sys.transferLine(f)
	case len(f) > 5 && f[2] == "->" && sys.byStep != nil:
	case len(f) != 5 || f[2] != "->" && f[2] != "+>":
		return errors.New(`expected a transition such as "0 1 -> 2 3", "0 1 +> 2 3", "0 1 ~> 2 3" or "0 1 -> 2 3 4 ~> 5"`)
	}
	after := []string{f[4]}
	if f[2] == "+>" {
		after = append(after, f[1]) // The thread that spawns stays where it is.
	}
	pre, err1 := sys.state(f[0], f[1])
	post, err2 := sys.state(f[3], after...)
	if err1 == nil && err2 == nil && f[2] == "->" && sys.byStep != nil {
		return sys.broadcast(pre, post, f[5:])
	}
	sys.add(pre, post)
	return cmp.Or(err1, err2)
}

func (sys *threadSystem) add(pre, post petri.Marking) {
	sys.Transitions = append(sys.Transitions, petri.Transition{Name: "t" + strconv.Itoa(sys.steps), Pre: pre, Post: post})
}

func splitList(s string) []string {
	if s == "" {
		return nil
	}
	return strings.Split(s, ",")
}

// start sets the initial marking from Bfc's "s|b,b/u,u".
func (sys *threadSystem) start(src *input.Source) error {
	init := strings.NewReplacer("single", "0|0", "unbounded", "0/0", "B", "|", "U", "/", " ", "").Replace(src.Opts.Init)
	general := strings.Contains(init, "=")
	if init == "" || general {
		init = "0/0"
	}
	bounded, many, _ := strings.Cut(init, "/")
	shared, few, _ := strings.Cut(bounded, "|")
	var err1 error
	sys.Init, err1 = sys.state(shared, splitList(few)...)
	unbounded, err2 := sys.state(shared, splitList(many)...)
	if err := cmp.Or(err1, err2); err != nil {
		return fmt.Errorf("init %q: %w", src.Opts.Init, err)
	}
	for _, e := range unbounded[1:] {
		sys.Parametric = append(sys.Parametric, e.Place)
	}
	if general {
		return formula.SetInit(src, &sys.Problem)
	}
	return nil
}

func isBfcTarget(s string) bool {
	shared, locals, _ := strings.Cut(s, "|")
	return input.IsNumber(shared) && input.IsNumber(strings.ReplaceAll(locals, ",", ""))
}

// targets takes the targets from the options, the companion or the file itself.
func (sys *threadSystem) targets(src *input.Source, inline string, inlineLine int) error {
	for _, target := range src.Opts.Targets {
		if err := sys.optionTarget(src, target); err != nil {
			return err
		}
	}
	return src.OwnTargets(&sys.Problem, func() error { return sys.ownTarget(src, inline, inlineLine) })
}

func (sys *threadSystem) ownTarget(src *input.Source, inline string, inlineLine int) error {
	file, content, err := src.Companion("tts")
	switch {
	case err != nil:
		return err
	case file != nil:
		return sys.propTarget(file, content)
	case inline != "":
		return sys.bfcTarget(src, inlineLine, inline)
	}
	return nil
}

func (sys *threadSystem) optionTarget(src *input.Source, target string) error {
	if compact := strings.ReplaceAll(target, " ", ""); isBfcTarget(compact) {
		return sys.bfcTarget(&input.Source{Name: fmt.Sprintf("target %q", target)}, 0, compact)
	}
	// As in Bfc, what does not parse may name a file.
	err := formula.AddTarget(src, &sys.Problem, target)
	if info, statErr := os.Stat(target); err == nil || statErr != nil || !info.Mode().IsRegular() {
		return err
	}
	content, err := text.ReadFile(src.Ctx, target)
	if err != nil {
		return err
	}
	return sys.propTarget(&input.Source{Name: target}, content)
}

// propTarget reads a .prop file. Bfc uses only its first word, so more words
// are refused: they would be lost.
func (sys *threadSystem) propTarget(file *input.Source, content string) error {
	var words []string
	for line := range strings.Lines(content) {
		line, _, _ = strings.Cut(line, "#")
		words = append(words, strings.Fields(line)...)
	}
	if len(words) != 1 || !isBfcTarget(words[0]) {
		return file.Errorf(1, `expected one target such as "2|1,1"`)
	}
	return sys.bfcTarget(file, 1, words[0])
}

func (sys *threadSystem) bfcTarget(src *input.Source, line int, target string) error {
	shared, locals, _ := strings.Cut(target, "|")
	if err := sys.admitLocals(splitList(locals)); err != nil {
		return src.Errorf(line, "%w", err)
	}
	m, err := sys.state(shared, splitList(locals)...)
	if err != nil {
		return src.Errorf(line, "%w", err)
	}
	sys.Targets = append(sys.Targets, m)
	return nil
}
