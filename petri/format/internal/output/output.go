// Package output holds what the writers share: a copy of the problem, and the ways
// to fit it to a format.
package output

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pcover/pcover/internal/nets/sizes"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/input"
)

// A Writer holds a copy of the problem, which it adapts to the format.
type Writer struct {
	petri.Problem
	Buf bytes.Buffer
	// Companion holds the target, if that goes into a second file.
	Companion       []byte
	CompanionSuffix string
	Notes           []string
}

// NewWriter starts on a copy of p.
func NewWriter(p *petri.Problem) *Writer {
	w := &Writer{Problem: *p}
	w.Places, w.Transitions = slices.Clone(p.Places), slices.Clone(p.Transitions)
	return w
}

// Printf adds to the net's file.
func (w *Writer) Printf(format string, args ...any) { fmt.Fprintf(&w.Buf, format, args...) }

// Note tells the user what had to be changed.
func (w *Writer) Note(format string, args ...any) {
	w.Notes = append(w.Notes, fmt.Sprintf(format, args...))
}

// Join formats each entry of m, given its place's name and its count.
func (w *Writer) Join(m petri.Marking, format, separator string) string {
	parts := make([]string, len(m))
	for i, e := range m {
		parts[i] = fmt.Sprintf(format, w.Places[e.Place], e.Tokens)
	}
	return strings.Join(parts, separator)
}

// EncodeParameters gives each parametric place a transition that fills it.
func (w *Writer) EncodeParameters() {
	for _, place := range w.Parametric {
		w.Transitions = append(w.Transitions, petri.Transition{
			Name: "start_" + w.Places[place], Post: petri.Marking{{Place: place, Tokens: 1}},
		})
		w.Note("the parametric start of %q is encoded as a transition that adds tokens to it", w.Places[place])
	}
	w.Parametric = nil
}

// NoteComplements is for a format that cannot mark the places that stand for capacities.
func (w *Writer) NoteComplements() {
	if len(w.Complements) > 0 {
		w.Note("a capacity becomes an ordinary place, such as %q, which counts in answers about the whole net; in PNML and Tina's format it does not", w.Places[w.Complements[0]])
	}
}

// Pad adds a place and a transition that do nothing, for formats that cannot
// do without.
func (w *Writer) Pad() {
	if len(w.Places) == 0 {
		w.Places = append(w.Places, "unused")
		w.Note("the net has no place, so one that is unused was added")
	}
	if len(w.Transitions) == 0 {
		one := petri.Marking{{Place: 0, Tokens: 1}}
		w.Transitions = append(w.Transitions, petri.Transition{Name: "idle", Pre: one, Post: one})
		w.Note("the net has no transition, so one that changes nothing was added")
	}
}

// Rename replaces the names that the format cannot hold. If shared is set, a
// place and a transition cannot have the same name.
func (w *Writer) Rename(legal func(string) bool, shared bool) {
	taken := w.RenameAll("place", w.Places, legal, map[string]bool{})
	if !shared {
		taken = map[string]bool{}
	}
	names := make([]string, len(w.Transitions))
	for i, t := range w.Transitions {
		names[i] = t.Name
	}
	w.RenameAll("transition", names, legal, taken)
	for i, name := range names {
		w.Transitions[i].Name = name
	}
}

// RenameAll replaces the names of one kind that are illegal or taken, and returns what is taken now.
func (w *Writer) RenameAll(kind string, names []string, legal func(string) bool, taken map[string]bool) map[string]bool {
	var unfit []int
	for i, name := range names {
		if len(name) <= sizes.MaxNameLength && legal(name) && !taken[name] {
			taken[name] = true
		} else {
			unfit = append(unfit, i)
		}
	}
	for _, i := range unfit {
		name := strings.Map(func(r rune) rune {
			if IsIdentifier("_"+string(r), "") {
				return r
			}
			return '_'
		}, names[i])
		if name = name[:min(len(name), 100)]; !legal(name) {
			name = kind[:1] + "_" + name
		}
		for taken[name] {
			name += "_" + strconv.Itoa(i)
		}
		w.Note("the %s %q is written as %s", kind, names[i], name)
		names[i], taken[name] = name, true
	}
	return taken
}

// IsIdentifier reports whether name is made of ASCII letters, digits, "_" and
// the extra characters, and starts with a letter or "_".
func IsIdentifier(name, extra string) bool {
	const start = input.Letters + "_"
	return name != "" && strings.IndexByte(start, name[0]) >= 0 && strings.Trim(name, start+"0123456789"+extra) == ""
}
