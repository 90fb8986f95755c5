package engine

import (
	"cmp"
	"context"
	"time"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/engine/internal/catalog"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/internal/nets/methods"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/transfer"
)

// An Invariant is one of your own. Where the options have it in Own, its name works
// as those that are built in do. If no list names it, it is added to Invariants.
type Invariant struct {
	Name, Description string
	// Build is given the problem after the reductions. If the result is an
	// io.Closer, it is closed.
	Build func(ctx context.Context, p *petri.Problem) (cover.Invariant, error)
	// SHA256, if set, identifies its program in results.
	SHA256 string

	method string // set for a plugin
}

// registryOf returns the parts for the net, which may be nil for a plain one.
func registryOf(own []Invariant, budget time.Duration, p *transfer.Problem) catalog.Registry {
	registry := catalog.Registry{Budget: budget}
	if p != nil && !p.IsPlain() {
		registry.Transfers = p
	}
	for _, inv := range own {
		registry.Own = append(registry.Own, pipeline.Invariant{
			Name: inv.Name, Description: inv.Description, Build: inv.Build, DecidedBy: cmp.Or(inv.method, methods.Own), Foreign: true,
		})
	}
	return registry
}

// Describe says what the invariant with this name is. It may be one of own, or an
// intersection. The error is that of a bad name.
func Describe(name string, own ...Invariant) (string, error) {
	registry := registryOf(own, 0, nil)
	inv, err := registry.Invariant(name)
	return inv.Description, cmp.Or(registry.Validate(), err)
}
