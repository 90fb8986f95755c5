package solver

import (
	"errors"
	"testing"

	"pgregory.net/rapid"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/evidence"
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
		if technique.start == nil {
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
				counts := want != (technique.Name == "sums")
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
			} else if technique.Name == "widen" { // Most of these nets have a loop.
				least = asked / 4
			}
			if answered < least {
				t.Errorf("it gave only %d of %d answers", answered, asked)
			}
		})
	}
}

func runAlone(t *rapid.T, p *petri.Problem, technique Technique, coverable bool) (*cover.Answer, []cover.Explainer) {
	cfg := Config{Techniques: []Technique{technique}, LP: rapid.Bool().Draw(t, "lp")}
	n := newNet(p, cfg)
	n.chains = true
	sources := []cover.Explainer{n.newPruner()}
	if rapid.Bool().Draw(t, "pairs") {
		n.cfg.Pairs, _ = invariant.NewPairs(t.Context(), p)
		sources = append(sources, n.cfg.Pairs)
	}
	l := lane{worker: technique.start(n)}
	defer l.worker.close()
	budget := int64(1_000_000) // A forward search may never end on an uncoverable net.
	if coverable || technique.Closes {
		budget *= 20
	}
	for l.worker.spent() < budget {
		answer, err := l.worker.advance(t.Context())
		if answer != nil || errors.Is(err, errRetired) {
			return answer, sources
		} else if err != nil {
			t.Fatal(err)
		}
	}
	return nil, nil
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
