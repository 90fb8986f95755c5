// Package contest answers the questions of the Model Checking Contest.
package contest

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format"
)

// An Answer is a result line, and why it has no value if it has none.
type Answer struct {
	Line string
	Why  string
	// Open says that the question is one for pcover, and a limit ended it.
	Open bool
}

// Ask answers one property. A value always rests on checked proofs.
func Ask(ctx context.Context, s *engine.Session, property format.Property) (Answer, error) {
	cannot := "FORMULA " + property.ID + " CANNOT_COMPUTE"
	if property.Unsupported != nil {
		return Answer{Line: cannot, Why: property.Unsupported.Error()}, nil //nolint:nilerr // That is the answer.
	}
	value, why, err := evaluate(ctx, s, property)
	if errors.Is(err, petri.ErrOverflow) {
		why, err = err.Error(), nil
	}
	if value == "" || err != nil {
		return Answer{Line: cannot, Why: why, Open: true}, err
	}
	return Answer{Line: fmt.Sprintf("FORMULA %s %s TECHNIQUES EXPLICIT STRUCTURAL_REDUCTION TOPOLOGICAL", property.ID, value)}, nil
}

func evaluate(ctx context.Context, s *engine.Session, property format.Property) (value, why string, err error) {
	if property.Sum == nil {
		result, err := s.Solve(ctx, property.Targets)
		if result.Verdict == engine.Unknown {
			return "", result.Reason, err
		}
		holds := (result.Verdict == engine.Coverable) == property.IfCoverable
		return strings.ToUpper(strconv.FormatBool(holds)), "", err
	}
	switch bound, err := s.Bound(ctx, property.Sum); {
	case err != nil:
		return "", "", err
	case bound.Unbounded != nil:
		return "+inf", "", nil
	case bound.Settled():
		return strconv.FormatInt(bound.Lower.Value, 10), "", nil
	case bound.Upper != nil:
		return "", fmt.Sprintf("%s; the bound is from %d to %d", bound.Reason, bound.Lower.Value, bound.Upper.Value), nil
	default:
		return "", fmt.Sprintf("%s; the bound is at least %d", bound.Reason, bound.Lower.Value), nil
	}
}
