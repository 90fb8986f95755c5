package solver

import (
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/cover/internal/schedule"
	"github.com/pcover/pcover/cover/internal/transfers"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/internal/testkit/oracle"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/preprocess"
)

// On small nets the portfolio's first worker answers before the others start, so
// each is tested here alone.
func TestEachTechniqueAlone(t *testing.T) {
	for _, technique := range Techniques() {
		if technique.search == nil {
			continue
		}
		t.Run(technique.Name, func(t *testing.T) {
			answered, asked := 0, 0
			oracle.Check(t, 2500, func(t *rapid.T) {
				original, set := oracle.Problem(t)
				r := preprocess.Start(original)
				r.Parametric()
				p, want := r.Problem, set.Covers(original.Targets...)
				for _, target := range p.Targets {
					if p.Init.Covers(target) {
						return
					}
				}
				answer, sources := runAlone(t, p, technique, want)
				// One that has no witnesses to find is held to its refutations.
				counts := want != (technique.Name == "sums" || technique.Name == "triples")
				if counts {
					asked++
				}
				if answer == nil {
					return
				}
				if counts {
					answered++
				}
				if answer.Coverable != want {
					t.Fatalf("coverable: %v, on %+v", answer.Coverable, p)
				}
				checkProof(t, p, answer, sources)
			})
			least := asked * 9 / 10
			if technique.Quick {
				least = asked / 2
			}
			if answered < least {
				t.Errorf("it gave only %d of %d answers", answered, asked)
			}
		})
	}
}

func runAlone(t *rapid.T, p *petri.Problem, technique Technique, coverable bool) (*cover.Answer, []cover.Explainer) {
	cfg := Config{Techniques: []Technique{technique, named("directed")}, LP: rapid.Bool().Draw(t, "lp")}
	var sources []cover.Explainer
	if rapid.Bool().Draw(t, "pairs") {
		cfg.Pairs, _ = invariant.NewPairs(t.Context(), p)
		sources = append(sources, cfg.Pairs)
	}
	budget := int64(1_000_000) // A forward search may never end on an uncoverable net.
	if coverable || technique.Closes {
		budget *= 20
	}
	ctx, _ := schedule.WithBudget(t.Context(), budget)
	outcome, err := Solve(ctx, p, cfg)
	if errors.Is(err, cover.ErrUndecided) {
		return nil, nil
	} else if err != nil {
		t.Fatal(err)
	}
	if outcome.Cuts != nil {
		sources = append([]cover.Explainer{outcome.Cuts}, sources...)
	}
	if outcome.Triples != nil {
		sources = append(sources, outcome.Triples)
	}
	return &outcome.Answer, sources
}

func named(name string) Technique {
	return Techniques()[slices.IndexFunc(Techniques(), func(t Technique) bool { return t.Name == name })]
}

func TestEachTechniqueAloneWithTransfers(t *testing.T) {
	for _, technique := range Techniques() {
		if !technique.Transfers {
			continue
		}
		t.Run(technique.Name, func(t *testing.T) {
			answered := 0
			oracle.Check(t, 600, func(t *rapid.T) {
				p := oracle.TransferProblem(t, true)
				net, relaxed := transfers.New(p), p.Relaxed()
				ctx, _ := schedule.WithBudget(t.Context(), 1_000_000)
				outcome, err := Solve(ctx, relaxed, Config{Techniques: []Technique{technique}, Transfers: net})
				var pf proof.Proof
				switch {
				case errors.Is(err, cover.ErrUndecided) || err == nil && outcome.By == "":
					return
				case err == nil && outcome.Coverable:
					pf.Witness, err = net.Witness(t.Context(), outcome.Answer, p.Targets[outcome.Target])
				case err == nil:
					pf.Certificate, err = evidence.CertificateBy(t.Context(), relaxed, []cover.Explainer{outcome.Cuts, outcome.Basis}, net.Predecessors)
				}
				if err == nil {
					err = proof.CheckTransfers(t.Context(), p, &pf)
				}
				if err != nil {
					t.Fatalf("%v, on %+v", err, p)
				}
				answered++
			})
			if least := oracle.Least(60); answered < least {
				t.Errorf("got %d answers, want at least %d", answered, least)
			}
		})
	}
}

func checkProof(t *rapid.T, p *petri.Problem, answer *cover.Answer, sources []cover.Explainer) {
	var pf proof.Proof
	var err error
	switch {
	case answer.Coverable:
		pf.Witness, err = evidence.Witness(p, answer.Steps, p.Targets[answer.Target])
	case answer.Cover != nil:
		pf.Certificate, err = evidence.Around(t.Context(), p, sources, *answer.Cover)
	default:
		pf.Certificate, err = evidence.Certificate(t.Context(), p, append(sources, answer.Basis), nil)
	}
	if err == nil {
		err = proof.Check(t.Context(), p, &pf)
	}
	if err != nil {
		t.Fatalf("%v, on %+v", err, p)
	}
}
