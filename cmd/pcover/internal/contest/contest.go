// Package contest answers the questions of the Model Checking Contest.
package contest

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// Declined is the answer to an examination that is not about coverability.
const Declined = "DO_NOT_COMPETE\n"

// An Answer has either a value, which rests on checked proofs, or why it has none.
type Answer struct {
	ID    string
	value string
	// by names the techniques that found it, with spaces between them.
	by  string
	Why string
	// Open says that a limit ended the work.
	Open bool
}

// Line returns the answer as the contest wants it.
func (a Answer) Line() string {
	if a.value == "" {
		return "FORMULA " + a.ID + " CANNOT_COMPUTE\n"
	}
	return "FORMULA " + a.ID + " " + a.value + " TECHNIQUES " + keywords(a.by) + "\n"
}

// keywords returns the contest's words for some of our techniques. If none was needed, the answer was
// read off the net.
func keywords(techniques string) string {
	var words []string
	for _, technique := range strings.Fields(techniques) {
		switch technique {
		case "alone", "together": // They only ask the others.
		case "reduce", "reduction":
			words = append(words, "STRUCTURAL_REDUCTION")
		case "sums", "integer", "batch", "estimate":
			words = append(words, "TOPOLOGICAL")
		case "triples", "guess":
			words = append(words, "ABSTRACTIONS")
		default:
			words = append(words, "EXPLICIT")
		}
	}
	slices.Sort(words)
	return cmp.Or(strings.Join(slices.Compact(words), " "), "TOPOLOGICAL")
}

func truth(holds bool) string { return strings.ToUpper(strconv.FormatBool(holds)) }

// Property returns what an examination asks of the whole net, if that is all it asks.
func Property(examination string) engine.Property {
	return map[string]engine.Property{"OneSafe": engine.Safe, "QuasiLiveness": engine.QuasiLive, "StableMarking": engine.Stable}[examination]
}

// HasFile reports whether an examination has a property file that we answer.
func HasFile(examination string) bool {
	return slices.Contains([]string{"UpperBounds", "ReachabilityCardinality", "ReachabilityFireability"}, examination)
}

// Declines reports whether an examination is one of the contest's that we do not answer.
func Declines(examination string) bool {
	return slices.Contains(strings.Fields("StateSpace Liveness ReachabilityDeadlock CTLCardinality CTLFireability LTLCardinality LTLFireability"), examination)
}

// Whole answers an examination that has a Property.
func Whole(ctx context.Context, net *petri.Problem, examination string, opts engine.Options) (Answer, *proof.Proof, error) {
	property := Property(examination)
	found, err := engine.Analyze(ctx, net, engine.AnalyzeOptions{Only: property, Jobs: opts.Jobs, Without: opts.Without, Log: opts.Log})
	if err != nil {
		return Answer{}, nil, err
	}
	if holds, known := property.Of(net, found.Proof); known {
		return Answer{ID: examination, value: truth(holds), by: found.Techniques}, &proof.Proof{Analysis: found.Proof}, nil
	}
	return Answer{ID: examination, Why: found.Reason, Open: true}, nil, nil
}
