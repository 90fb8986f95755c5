package present

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pcover/pcover/internal/nets/runs"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/petri/transfer"
)

// ExplainTransfers is Explain for a net that may have transfers.
func ExplainTransfers(p *transfer.Problem, evidence *proof.Proof) string {
	w := evidence.Witness
	if p.IsPlain() || w == nil {
		return Explain(&p.Problem, evidence)
	}
	sends := map[int][]transfer.Send{}
	for _, c := range w.Choices {
		sends[c.Step-1] = append(sends[c.Step-1], c.Send)
	}
	var out lines
	m, _ := runs.End(&p.Problem, &proof.Witness{Initial: w.Initial}) // With no step, nothing overflows.
	out.add("Start with %s.", p.Describe(m, "="))
	for i, step := range w.Steps {
		next, _, err := p.Fire(m, step.Transition, sends[i])
		if err != nil {
			out.add("From step %d on, the counts are too large to show.", i+1)
			break
		}
		out.add("%4d. %s: %s", i+1, Run(&p.Net, w.Steps[i:i+1]), changes(&p.Net, m, next))
		m = next
	}
	out.add("That covers the target %s.", p.Describe(w.Target, ">="))
	return out.String()
}

func changes(net *petri.Net, before, after petri.Marking) string {
	var words []string
	for _, c := range (&petri.Transition{Pre: before, Post: after}).Delta() {
		words = append(words, fmt.Sprintf("%s %d -> %d", net.Places[c.Place], before.At(c.Place), after.At(c.Place)))
	}
	return cmp.Or(strings.Join(words, ", "), "no change")
}

func drawEffect(out *lines, p *transfer.Problem, t int) {
	for _, move := range p.Effect(t).Moves {
		what, whose := "all", "each of "
		if len(move.To) > 1 {
			whose = "some of "
		}
		if !slices.ContainsFunc(move.To, func(to petri.Marking) bool { return len(to) > 0 }) {
			what = "reset"
		}
		out.add("  p%d -> t%d [label=%s, style=dashed];", move.From, t, dotLabel(what))
		for _, e := range slices.Concat(move.To...) {
			out.add("  t%d -> p%d [label=%s, style=dashed];", t, e.Place, dotLabel(strings.TrimPrefix(fmt.Sprintf("%d × %s%s", e.Tokens, whose, p.Places[move.From]), "1 × ")))
		}
	}
	for _, e := range p.Effect(t).Debt {
		out.add("  p%d -> t%d [label=%s, style=dotted];", e.Place, t, dotLabel(fmt.Sprintf("then %d", e.Tokens)))
	}
}
