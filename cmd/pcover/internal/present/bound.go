package present

import (
	"strings"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format"
)

// A Bound is the answer of "pcover bound".
type Bound struct {
	Version int    `json:"version"`
	Sum     string `json:"sum"`
	Verdict string `json:"verdict"` // "bounded", "unbounded" or "unknown"
	Reason  string `json:"reason,omitempty"`
	// The largest value is from Lower to Upper. Upper is nil if none is known.
	Lower int64  `json:"lower"`
	Upper *int64 `json:"upper"`

	found engine.Bound
}

// BoundOf describes what was found for a sum, which it writes as --target takes it.
func BoundOf(net *petri.Net, weights petri.Marking, found engine.Bound) Bound {
	quoted := petri.Net{Places: make([]string, len(net.Places))}
	for _, e := range weights {
		quoted.Places[e.Place] = format.Quote(net.Places[e.Place])
	}
	b := Bound{Version: Version, Sum: markings.SumName(&quoted, weights), Verdict: "unknown", Reason: found.Reason, Lower: found.Lower.Value, found: found}
	if found.Upper != nil {
		b.Upper = &found.Upper.Value
	}
	if found.Unbounded != nil {
		b.Verdict = "unbounded"
	} else if found.Settled() {
		b.Verdict = "bounded"
	}
	return b
}

// Claims returns the proofs, by the names "lower", "upper" and "unbounded".
func (b Bound) Claims() map[string]*engine.Claim {
	if b.found.Unbounded != nil {
		return map[string]*engine.Claim{"unbounded": b.found.Unbounded}
	}
	claims := map[string]*engine.Claim{}
	if b.found.Lower.Proof != nil {
		claims["lower"] = &b.found.Lower
	}
	if b.found.Upper != nil {
		claims["upper"] = b.found.Upper
	}
	return claims
}

// Text returns the answer for a terminal. Its first word is the bound, if there is one.
func (b Bound) Text(explain bool) string {
	var out lines
	switch {
	case b.Verdict == "bounded":
		out.add("%d", b.Lower)
	case b.Verdict == "unbounded":
		out.add("unbounded")
	case b.Upper != nil:
		out.add("unknown (%s): from %d to %d", b.Reason, b.Lower, *b.Upper)
	default:
		out.add("unknown (%s): at least %d", b.Reason, b.Lower)
	}
	var reasons []string
	claims := b.Claims()
	if c := claims["unbounded"]; c != nil {
		out.field("run", "%s", Run(&c.Problem.Net, c.Proof.Pumping.Steps))
		out.field("proof", "%s, checked", Summary(c.Proof))
	}
	if c := claims["lower"]; c != nil {
		out.field("lower", "%s >= %d is coverable: %s, checked", b.Sum, c.Value, Summary(c.Proof))
	}
	if c := claims["upper"]; c != nil {
		out.field("upper", "%s >= %d is uncoverable: %s, checked", b.Sum, uint64(c.Value)+1, Summary(c.Proof))
	}
	for _, side := range []string{"unbounded", "lower", "upper"} {
		if c := claims[side]; c != nil && explain {
			reasons = append(reasons, "\n"+Explain(c.Problem, c.Proof))
		}
	}
	return out.String() + strings.Join(reasons, "")
}
