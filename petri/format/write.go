package format

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/pcover/pcover/petri"
)

// An Encoding is a problem written in one format.
type Encoding struct {
	Net []byte
	// Companion holds the target as other tools want it, if that is in a
	// second file. Its name is the net's with CompanionSuffix for the extension.
	Companion       []byte
	CompanionSuffix string
	// Notes tell what had to be changed to fit the format.
	Notes []string
}

// Encode writes a valid problem as "spec", "pnml", "lola" or "net". Reading the
// result gives a problem with the same verdict.
func Encode(p *petri.Problem, format string) (*Encoding, error) {
	w := &writer{Problem: *p}
	w.Places, w.Transitions = slices.Clone(p.Places), slices.Clone(p.Transitions)
	switch format {
	case "spec":
		w.spec()
	case "pnml":
		w.pnml()
	case "lola":
		w.lola()
	case "net":
		w.tina()
	default:
		return nil, fmt.Errorf("cannot write the format %q: choose spec, pnml, lola or net", format)
	}
	w.out.Net = w.buf.Bytes()
	return &w.out, nil
}

// A writer holds a copy of the problem, which it adapts to the format.
type writer struct {
	petri.Problem
	buf bytes.Buffer
	out Encoding
}

func (w *writer) printf(format string, args ...any) { fmt.Fprintf(&w.buf, format, args...) }

func (w *writer) note(format string, args ...any) {
	w.out.Notes = append(w.out.Notes, fmt.Sprintf(format, args...))
}

// join formats each entry of m, given its place's name and its count.
func (w *writer) join(m petri.Marking, format, separator string) string {
	parts := make([]string, len(m))
	for i, e := range m {
		parts[i] = fmt.Sprintf(format, w.Places[e.Place], e.Tokens)
	}
	return strings.Join(parts, separator)
}

// encodeParameters gives each parametric place a transition that fills it.
func (w *writer) encodeParameters() {
	for _, place := range w.Parametric {
		w.Transitions = append(w.Transitions, petri.Transition{
			Name: "start_" + w.Places[place], Post: petri.Marking{{Place: place, Tokens: 1}},
		})
		w.note("the parametric start of %q is encoded as a transition that adds tokens to it", w.Places[place])
	}
	w.Parametric = nil
}

// pad adds a place and a transition that do nothing, for formats that cannot
// do without.
func (w *writer) pad() {
	if len(w.Places) == 0 {
		w.Places = append(w.Places, "unused")
		w.note("the net has no place, so one that is unused was added")
	}
	if len(w.Transitions) == 0 {
		one := petri.Marking{{Place: 0, Tokens: 1}}
		w.Transitions = append(w.Transitions, petri.Transition{Name: "idle", Pre: one, Post: one})
		w.note("the net has no transition, so one that changes nothing was added")
	}
}

// rename replaces the names that the format cannot hold. If shared is set, a
// place and a transition cannot have the same name.
func (w *writer) rename(legal func(string) bool, shared bool) {
	taken := w.renameAll("place", w.Places, legal, map[string]bool{})
	if !shared {
		taken = map[string]bool{}
	}
	names := make([]string, len(w.Transitions))
	for i, t := range w.Transitions {
		names[i] = t.Name
	}
	w.renameAll("transition", names, legal, taken)
	for i, name := range names {
		w.Transitions[i].Name = name
	}
}

func (w *writer) renameAll(kind string, names []string, legal func(string) bool, taken map[string]bool) map[string]bool {
	var unfit []int
	for i, name := range names {
		if len(name) <= maxNameLength && legal(name) && !taken[name] {
			taken[name] = true
		} else {
			unfit = append(unfit, i)
		}
	}
	for _, i := range unfit {
		name := strings.Map(func(r rune) rune {
			if r < 0x80 && isSpecWordByte(byte(r)) {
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
		w.note("the %s %q is written as %s", kind, names[i], name)
		names[i], taken[name] = name, true
	}
	return taken
}

// isIdentifier reports whether name is made of ASCII letters, digits, "_" and
// the extra characters, and starts with a letter or "_".
func isIdentifier(name, extra string) bool {
	const start = letters + "_"
	return name != "" && strings.IndexByte(start, name[0]) >= 0 && strings.Trim(name, start+"0123456789"+extra) == ""
}
