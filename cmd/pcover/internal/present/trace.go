package present

import (
	"fmt"
	"io"
	"strings"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
	"github.com/pcover/pcover/petri"
)

// mostInVector is the most places for which a marking is written as in the paper: (1,0,2).
const mostInVector = 8

// A Trace is the output of "check --trace".
type Trace struct {
	engine.Trace
	// Original is the size of the problem before the reductions.
	Original engine.Size
}

// Write renders the trace for a terminal.
func (t Trace) Write(w io.Writer) error {
	if len(t.Rounds) == 0 {
		_, err := fmt.Fprintf(w, "The trace has no round: %s.\n", table.Printable(t.Reason))
		return err
	}
	return t.table().Write(w, "text")
}

// LaTeX returns the trace as a float for an LNCS page, which needs the package booktabs. The
// trace must have a round.
func (t Trace) LaTeX() string {
	const width = 347 // points
	return t.table().Float(table.Page{Column: width, Text: width})
}

// symbol returns a name of the paper, which LaTeX sets as a formula.
func symbol(plain, formula string) table.Text {
	return table.Spelled{ID: plain, Plain: plain, Drawn: plain, TeX: "$" + formula + "$"}.Text()
}

func set(name string) table.Text { return symbol(name, name) }

// invariantName returns the paper's name for an invariant, if it has one.
func invariantName(name string) table.Text {
	if papers, found := map[string]string{"sign": "I_Z", "is": "I_S", "ic": "I_C"}[name]; found {
		return set(papers)
	}
	return table.Words(name)
}

func (t Trace) table() *table.Table {
	out := &table.Table{Name: "trace", Title: "The backward search, round by round", Caption: t.caption()}
	for number, round := range t.Rounds {
		out.Rule()
		// N and B are listed side by side, and the shorter is padded.
		for line := range max(len(round.N), len(round.B), 1) {
			var label, n, from, p, b table.Text
			if line == 0 {
				empty := symbol("none", `\emptyset`)
				label, n, p, b = table.Textf("%d", number), empty, empty, empty
			}
			if line < len(round.N) {
				pre := round.N[line]
				n, from, p = t.marking(pre.Marking), t.origin(pre), t.fate(pre)
			}
			if line < len(round.B) {
				b = t.marking(round.B[line])
			}
			row := out.AddRow()
			row.Text("round", label)
			row.Text("N", n).Named(set("N")).Wrap()
			row.Text("predecessor of", from).Wrap()
			row.Text("P", p).Named(set("P")).Wrap()
			row.Text("B", b).Named(set("B")).Wrap()
		}
	}
	return out
}

func (t Trace) marking(m petri.Marking) table.Text {
	if len(t.Problem.Places) > mostInVector {
		return table.Words("{" + t.Problem.Describe(m, "=") + "}")
	}
	counts := make([]string, len(t.Problem.Places))
	for place := range counts {
		counts[place] = fmt.Sprint(m.At(place))
	}
	return table.Words("(" + strings.Join(counts, ",") + ")")
}

func (t Trace) origin(pre engine.Predecessor) table.Text {
	if pre.Transition < 0 {
		return table.Words("(a target)")
	}
	return table.Textf("%s by %s", t.marking(pre.Of), t.Problem.Transitions[pre.Transition].Name)
}

func (t Trace) fate(pre engine.Predecessor) table.Text {
	switch {
	case pre.PrunedBy != "":
		return table.Textf("pruned by %s", invariantName(pre.PrunedBy))
	case pre.Waits:
		return table.Textf("%s, waits", t.marking(pre.Marking))
	}
	return t.marking(pre.Marking)
}

func (t Trace) caption() table.Text {
	return table.Join(" ", t.reduced(), t.notation(), t.invariant(), t.throttle(), t.ending())
}

func (t Trace) reduced() table.Text {
	if left := engine.SizeOf(t.Problem); left != t.Original {
		return table.Textf("The net is what the reductions leave: %s.", size(left))
	}
	return nil
}

func (t Trace) notation() table.Text {
	p := t.Problem
	text := table.Textf("The start is %s", t.marking(p.Init))
	if len(p.Parametric) > 0 {
		var names []string
		for _, place := range p.Parametric {
			names = append(names, p.Places[place])
		}
		text = table.Textf("%s, or more in %s", text, strings.Join(names, ", "))
	}
	if len(p.Places) <= mostInVector {
		text = table.Textf("%s, over the places (%s)", text, strings.Join(p.Places, ", "))
	}
	return text.Then(table.Words("."))
}

func (t Trace) invariant() table.Text {
	if len(t.Invariants) == 0 {
		return table.Words("No invariant prunes.")
	}
	var names []table.Text
	for _, name := range t.Invariants {
		names = append(names, invariantName(name))
	}
	return table.Textf("%s is the part of %s that lies in %s.", set("P"), set("N"), table.Join(" and ", names...))
}

func (t Trace) throttle() table.Text {
	for _, round := range t.Rounds {
		for _, pre := range round.N {
			if pre.Waits {
				return table.Textf("The throttle keeps a marking that waits out of %s for that round.", set("B"))
			}
		}
	}
	return nil
}

func (t Trace) ending() table.Text {
	switch {
	case t.Verdict == engine.Unknown:
		return table.Textf("The trace ends before the search does: %s.", t.Reason)
	case t.Verdict == engine.Coverable:
		return table.Textf("In the end the start is above a marking of %s, so a target is coverable.", set("B"))
	case len(t.Problem.Targets) == 0:
		return table.Words("The reductions have refuted every target.")
	}
	return table.Textf("In the end %s is empty, so no target is coverable.", set("P"))
}
