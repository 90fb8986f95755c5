package catalog

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/smt"
)

// mute is I_C, of which no explanation may be asked.
type mute struct {
	*smt.Polynomial
	t *testing.T
}

func (m mute) Explain(context.Context, petri.Marking) (cover.Fact, bool) {
	m.t.Error("Z3 was asked for a cut on a large net")
	return cover.Fact{}, false
}

// Contains is right for the one marking that is asked, without the time that Z3 would take.
func (mute) Contains(context.Context, petri.Marking) (bool, error) { return false, nil }

func TestALongChainIsExplainedByOneCutWithoutZ3(t *testing.T) {
	const length = 6000
	var chain strings.Builder
	for i := range length {
		fmt.Fprintf(&chain, "tr t%d p%d -> p%d\n", i, i, i+1)
	}
	for name, more := range map[string]string{"a chain": "", "with a dead pump": "tr pump never -> never p1"} {
		p := testenv.Net(t, "pl p0 (1)\n"+chain.String()+more, fmt.Sprintf("p%d>=2", length))
		build := cutsByLP(func(p *petri.Problem) mute { return mute{smt.NewPolynomial(p), t} })
		outcome, err := pipeline.Solve(t.Context(), p, pipeline.Plan{Invariants: []pipeline.Invariant{{Name: "ic", Build: simple(build)}}, Certify: true})
		if err != nil || outcome.Proof == nil || len(outcome.Proof.Certificate.Cuts) != 1 {
			t.Errorf("%s: got %q and the error %v, want a certificate of one cut", name, outcome.Reason, err)
		}
	}
}
