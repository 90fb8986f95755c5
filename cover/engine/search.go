package engine

import (
	"context"
	"errors"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/solver"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/smt"
)

// A finding is an answer about the reduced problem.
type finding struct {
	cover.Answer
	by string
	// reasons explain an uncoverable problem. The most general come first.
	reasons []cover.Explainer
}

func (j *job) observe(c cover.Counters) { j.update(func(r *Result) { r.Counters = c }) }

func (j *job) search(ctx context.Context) (finding, error) {
	if len(j.reduction.Problem.Targets) == 0 {
		return finding{by: "reduction"}, nil
	}
	if j.plan.Order != "rounds" {
		return j.searchBestFirst(ctx)
	}
	invariants, err := j.invariants(ctx, j.plan.Invariants)
	if err != nil {
		return finding{}, err
	}
	answer, err := cover.Search{
		Problem: j.reduction.Problem, Invariant: invariants, Throttle: !j.plan.Unthrottled, Retest: j.retest,
		Observe: j.observe,
	}.Run(ctx)
	// The basis goes first, as asking Z3 to explain what it has kept is wasted.
	return finding{answer, "rounds", append([]cover.Explainer{answer.Basis}, explainers(invariants)...)}, err
}

func (j *job) searchBestFirst(ctx context.Context) (finding, error) {
	j.reduction.Parametric() // The solver knows only fixed starts.
	p := j.reduction.Problem
	names := without(j.plan.Invariants, "lp")
	invariants, err := j.invariants(ctx, names)
	if err != nil {
		return finding{}, err
	}
	exact := smt.NewStateInequation(p, smt.Rationals)
	defer exact.Close()
	cfg := solver.Config{
		Techniques: j.plan.techniques, LP: len(names) < len(j.plan.Invariants), Exact: exact,
		Chains: !slices.Contains(j.plan.Without, "chains"), Jobs: j.plan.Jobs, Observe: j.observe,
	}
	for _, inv := range invariants {
		if pairs, ok := inv.(*invariant.Pairs); ok {
			cfg.Pairs = pairs
		} else {
			cfg.Others = append(cfg.Others, inv)
		}
	}
	outcome, err := solver.Solve(ctx, p, cfg)
	found := finding{Answer: outcome.Answer, by: string(outcome.By)}
	if found.by == "" {
		found.by = "reduction"
	}
	if err == nil && !found.Coverable {
		// An exact cut may rely on sign analysis.
		found.reasons = append([]cover.Explainer{invariant.NewSign(p), outcome.Cuts}, explainers(invariants)...)
		found.reasons = append(found.reasons, outcome.Basis)
	}
	return found, err
}

// invariants builds what prunes the search of the reduced problem.
func (j *job) invariants(ctx context.Context, names []string) (cover.Intersection, error) {
	var infos []InvariantInfo
	for _, name := range names {
		infos = append(infos, lookUp(name))
	}
	if j.plan.Custom != nil {
		infos = append(infos, InvariantInfo{build: j.plan.Custom})
	}
	var all cover.Intersection
	if j.known != nil {
		all = append(all, j.reduction.Restrict(j.known))
	}
	for _, info := range infos {
		inv, err := j.build(ctx, info, j.reduction.Problem)
		if errors.Is(err, invariant.ErrTooLarge) {
			continue
		}
		if err != nil {
			return nil, err
		}
		all = append(all, inv)
	}
	return all, nil
}

func explainers(invariants []cover.Invariant) []cover.Explainer {
	var all []cover.Explainer
	for _, inv := range invariants {
		if explainer, ok := inv.(cover.Explainer); ok {
			all = append(all, explainer)
		}
	}
	return all
}
