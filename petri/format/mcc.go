package format

import (
	"context"
	"errors"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/formula"
	"github.com/pcover/pcover/petri/format/internal/property"
)

// A Property is a question of the Model Checking Contest.
type Property struct {
	ID string
	// Sum, if not nil, holds the places whose largest sum is asked for.
	Sum petri.Marking
	// Otherwise the answer is IfCoverable when its Question is coverable, and the
	// negation when it is not.
	IfCoverable bool

	net    *petri.Problem
	sought *formula.Formula
}

// Question returns the net with the targets of a property that has no Sum, and
// with the counter places that they need. An error, unless ctx has ended, says why
// the property is not a coverability question.
func (p Property) Question(ctx context.Context) (q *petri.Problem, err error) {
	if p.sought == nil {
		return nil, errors.New("the property asks for a bound")
	}
	q = new(*p.net)
	q.Targets, err = formula.Targets(ctx, q, p.sought, false)
	return q, err
}

// ReadProperties reads a property file of the Model Checking Contest about p.
func ReadProperties(ctx context.Context, path string, p *petri.Problem) ([]Property, error) {
	read, err := property.Read(ctx, path, p)
	var properties []Property
	for _, q := range read {
		properties = append(properties, Property{q.ID, q.Sum, q.IfCoverable, p, q.Sought})
	}
	return properties, err
}
