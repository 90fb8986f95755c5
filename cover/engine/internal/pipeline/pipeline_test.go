package pipeline_test

import (
	"context"
	"errors"
	"testing"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
)

type probe struct {
	cover.Intersection
	closed int
	last   error
}

func (p *probe) Close() error  { p.closed++; return nil }
func (p *probe) Finish() error { return p.last }

func TestAnInvariantIsBuiltOnceAndHasTheLastWord(t *testing.T) {
	for _, last := range []error{nil, errors.New("a stray line")} {
		built, inv := 0, &probe{last: last}
		info := pipeline.Invariant{Name: "probe", Build: func(context.Context, *petri.Problem) (cover.Invariant, error) { built++; return inv, nil }}
		plan := pipeline.Plan{Reductions: []pipeline.Reduction{{By: info}}, Invariants: []pipeline.Invariant{info}}
		outcome, err := pipeline.Solve(t.Context(), testenv.Net(t, "pl a (1) tr t a -> b", "b"), plan)
		if !errors.Is(err, last) || outcome.Decided != (last == nil) || built != 1 || inv.closed != 1 {
			t.Errorf("%+v, %v; built %d times, closed %d", outcome, err, built, inv.closed)
		}
	}
}

func TestASessionReusesItsCertificates(t *testing.T) {
	p := testenv.Net(t, "pl a (1) tr t a -> b", "b>=2", "a, b")
	s := pipeline.NewSession(p)
	for i, want := range []string{"rounds", "reduction"} {
		if outcome, err := s.Solve(t.Context(), p.Targets[i:i+1], pipeline.Plan{Certify: true}, nil); err != nil || outcome.Technique != want || outcome.Proof == nil {
			t.Errorf("%+v, %v", outcome, err)
		}
	}
}
