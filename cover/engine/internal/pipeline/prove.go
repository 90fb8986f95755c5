package pipeline

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/cover/internal/integer"
	"github.com/pcover/pcover/cover/internal/lp"
	"github.com/pcover/pcover/cover/internal/schedule"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// This file lifts a finding to the problem as it was given, and proves it there.

// fewTargets are worth an LP each, to make a certificate shorter.
const fewTargets = 100

// conclude proves a finding, checks the proof and records the verdict.
func (q *question) conclude(ctx context.Context, found finding) error {
	q.record.enter(Proving)
	proved, lack, err := q.prove(ctx, found)
	if err != nil {
		return err
	}
	if proved != nil {
		if err := q.check(ctx, proved); err != nil {
			return fmt.Errorf("internal error: the proof failed its check: %w", err)
		}
	}
	if err := q.pool.Finish(); err != nil {
		return err
	}
	q.record.update(func(o *Outcome) {
		o.Decided, o.Coverable, o.Technique = true, found.Coverable, found.by
		o.Proof, o.Reason = proved, lack
		if proved == nil {
			o.RestsOn = slices.Concat(q.pool.reducedBy, q.pool.reliedOn)
		}
	})
	q.record.enter(stopped)
	return nil
}

func (q *question) check(ctx context.Context, proved *proof.Proof) error {
	_ = schedule.Charge(ctx, cost.Push*cost.Size(q.problem)) // An answer is proved whatever the budget.
	if q.transfers != nil {
		return proof.CheckTransfers(ctx, q.transfers.Problem, proved)
	}
	return proof.Check(ctx, q.problem, proved)
}

// prove builds the proof of a finding. If there is none, lack may say why.
func (q *question) prove(ctx context.Context, found finding) (p *proof.Proof, lack string, err error) {
	switch {
	case found.Coverable && found.run != nil:
		return found.run, "", nil
	case found.Coverable:
		p, err = q.proveRun(ctx, found.Answer)
		return p, "", err
	case !q.plan.Certify:
		return nil, "", nil
	case len(q.pool.reducedBy) > 0:
		return nil, "there is no certificate, since none is lifted through " + q.foreignReductions(), nil
	}
	certify := q.certify
	if q.pool.fallback != nil {
		certify = q.certifyOrGiveUp
	}
	certificate, err := certify(ctx, found)
	switch {
	case errors.Is(err, evidence.ErrUnexplained) && q.pool.mayNotCertify:
		return nil, "there is no certificate, since the pruning cannot be put as markings, cuts and trees: " + err.Error(), nil
	case errors.Is(err, evidence.ErrUnexplained):
		return nil, "", fmt.Errorf("internal error: %w", err)
	}
	return &proof.Proof{Certificate: certificate}, "", err
}

// proveRun lifts a run to the problem as it was given, and gives numbers to it.
func (q *question) proveRun(ctx context.Context, a cover.Answer) (*proof.Proof, error) {
	a.Steps, a.Target = q.reduction.LiftRun(a.Steps, a.Target)
	target := q.problem.Targets[a.Target]
	if len(q.pool.reducedBy) > 0 {
		return q.proveForeignRun(ctx, a.Steps, target)
	}
	if q.transfers != nil {
		witness, err := q.transfers.Witness(ctx, a, target)
		return &proof.Proof{Witness: witness}, err
	}
	if pumping := evidence.Pumping(q.problem, a.Steps, q.unbounded); pumping != nil {
		return &proof.Proof{Pumping: pumping}, nil
	}
	witness, err := evidence.Witness(q.problem, a.Steps, target)
	return &proof.Proof{Witness: witness}, err
}

// proveForeignRun is proveRun after a user's reduction. That may have changed the order of the
// targets, so each is tried, the likely one first. It may also be wrong, and then gets the blame.
func (q *question) proveForeignRun(ctx context.Context, steps []proof.Step, likely petri.Marking) (*proof.Proof, error) {
	var firstFault error
	for _, target := range append([]petri.Marking{likely}, q.problem.Targets...) {
		witness, err := evidence.Witness(q.problem, steps, target)
		if err == nil {
			err = proof.Check(ctx, q.problem, &proof.Proof{Witness: witness})
		}
		switch {
		case err == nil:
			return &proof.Proof{Witness: witness}, nil
		case ctx.Err() != nil:
			return nil, context.Cause(ctx)
		case firstFault == nil:
			firstFault = err
		}
	}
	if errors.Is(firstFault, petri.ErrOverflow) {
		return nil, firstFault
	}
	return nil, fmt.Errorf("%s is wrong: a witness of its net fails on the original: %w", q.foreignReductions(), firstFault)
}

// foreignReductions names the user's reductions that have changed the problem.
func (q *question) foreignReductions() string {
	return "the reduction " + strings.Join(q.pool.reducedBy, " or ")
}

// certify collects a certificate from the reasons of the search and those of the reductions.
func (q *question) certify(ctx context.Context, found finding) (*proof.Certificate, error) {
	var sources []cover.Explainer
	if q.known != nil {
		sources = append(sources, q.known)
	}
	sources = append(sources, q.reduction.LiftFacts(found.reasons...)...)
	sources = append(sources, q.refuters()...)
	switch {
	case q.transfers != nil:
		return evidence.CertificateBy(ctx, q.problem, sources, q.transfers.Predecessors)
	case found.Cover != nil:
		return evidence.Around(ctx, q.problem, sources, q.reduction.LiftCover(*found.Cover))
	}
	var shortcut func() *proof.Certificate
	if q.plan.usesLP() && len(q.problem.Targets) <= fewTargets {
		shortcut = func() *proof.Certificate { return lp.Refute(ctx, q.problem) }
	}
	return evidence.Certificate(ctx, q.problem, sources, shortcut)
}

// refuters explain, by trees, what the invariants of the question prune and cannot explain
// themselves. They start only when a certificate needs them, so the search is the same without one.
func (q *question) refuters() []cover.Explainer {
	if q.pool.rules == 0 || q.transfers != nil {
		return nil
	}
	r := *q.reduction
	r.Sign()
	r.Parametric()
	r.Duplicates()
	var all []cover.Explainer
	for _, e := range r.LiftFacts(&integer.Explainer{Problem: r.Problem, Rules: q.pool.rules}) {
		all = append(all, evidence.LastResort{Explainer: e})
	}
	return all
}
