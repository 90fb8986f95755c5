// Package evidence turns the end of a search into a proof about the net as it
// was read. It is not trusted: package proof checks what it makes.
package evidence

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/internal/nets/cuts"
	"github.com/pcover/pcover/internal/nets/explore"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// ErrUnexplained says that a marking was pruned for a reason that a certificate
// cannot express.
var ErrUnexplained = errors.New("no marking, cut or tree explains why it was pruned")

// manyFacts take about as long to collect as one LP takes on a large net.
const manyFacts = 10_000

// Certificate collects the facts that the targets need, then those that these
// facts need, and so on. So it holds nothing that the search merely came across.
// The sources are asked in order.
//
// If the facts grow many, it takes what shortcut returns, unless either is nil.
func Certificate(ctx context.Context, p *petri.Problem, sources []cover.Explainer, shortcut func() *proof.Certificate) (*proof.Certificate, error) {
	return collect(ctx, p, sources, shortcut, nil)
}

// CertificateBy is Certificate for a net with its own predecessors, which p relaxes.
func CertificateBy(ctx context.Context, p *petri.Problem, sources []cover.Explainer, cpre cover.Predecessors) (*proof.Certificate, error) {
	return collect(ctx, p, sources, nil, cpre)
}

// collect excludes the targets, and then supports each fact that it has chosen, which may choose further ones.
func collect(ctx context.Context, p *petri.Problem, sources []cover.Explainer, shortcut func() *proof.Certificate, cpre cover.Predecessors) (*proof.Certificate, error) {
	c := &collector{ctx: ctx, problem: p, sources: sources, cpre: cpre, producers: explore.NewProducers(p.Producers(), len(p.Transitions))}
	for _, target := range p.Targets {
		if err := c.exclude(target); err != nil {
			return nil, err
		}
	}
	for i := 0; i < len(c.chosen); i++ {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if shortcut != nil && len(c.chosen) > manyFacts {
			if short := shortcut(); short != nil {
				return short, nil
			}
			shortcut = nil
		}
		if err := c.support(c.chosen[i]); err != nil {
			return nil, err
		}
	}
	// A fact that was chosen later may have made an earlier one redundant.
	return new(c.certificate(func(id int) bool { return !c.redundant(id) })), nil
}

// Around returns a certificate of the cover. It adds facts for the targets that the
// sources explain, and for the transitions that could lead out of the cover but are dead.
func Around(ctx context.Context, p *petri.Problem, sources []cover.Explainer, closed proof.Cover) (*proof.Certificate, error) {
	others := *p
	others.Targets = slices.Clone(p.Targets)
	producers := p.Producers()
	for _, place := range closed.Places {
		for _, t := range producers[place] {
			others.Targets = append(others.Targets, p.Transitions[t].Pre)
		}
	}
	others.Targets = slices.DeleteFunc(others.Targets, func(m petri.Marking) bool { return !Explains(ctx, sources, m) })
	c, err := Certificate(ctx, &others, sources, nil)
	if err == nil {
		c.Covers = []proof.Cover{closed}
	}
	return c, err
}

type collector struct {
	Facts
	ctx       context.Context
	problem   *petri.Problem
	sources   []cover.Explainer
	cpre      cover.Predecessors // nil for a plain net
	producers *explore.Producers
	chosen    []cover.Fact
	buf       petri.Marking
	subnets   []*proof.Subnet // whose missing transitions are excluded
	wasted    int             // work on groups that did not close
}

// exclude makes sure that some chosen fact excludes m.
func (c *collector) exclude(m petri.Marking) error {
	if _, done := c.Explain(c.ctx, m); done {
		return nil
	}
	if fact, found := ask(c.ctx, c.sources, m); found {
		if fact.Cut == nil && fact.Subnet == nil && fact.Uncoverable.Total() == 2 {
			if cut := c.grouped(fact.Uncoverable); cut != nil {
				fact = cover.Fact{Cut: cut}
			}
		}
		c.AddFact(fact)
		c.chosen = append(c.chosen, fact)
		return nil
	}
	if c.ctx.Err() != nil {
		return context.Cause(c.ctx)
	}
	return fmt.Errorf("{%s}: %w", c.problem.Describe(m, "="), ErrUnexplained)
}

// A LastResort is a source that has to search. It is asked only about markings that must be excluded.
type LastResort struct{ cover.Explainer }

// Explains reports whether one of the sources, but for a last resort, has a fact that excludes m.
func Explains(ctx context.Context, sources []cover.Explainer, m petri.Marking) bool {
	return slices.ContainsFunc(sources, func(source cover.Explainer) bool {
		if _, costly := source.(LastResort); costly {
			return false
		}
		_, found := source.Explain(ctx, m)
		return found
	})
}

func ask(ctx context.Context, sources []cover.Explainer, m petri.Marking) (cover.Fact, bool) {
	for _, source := range sources {
		if fact, found := source.Explain(ctx, m); found {
			return fact, true
		}
	}
	return cover.Fact{}, false
}

// support excludes what a fact needs in order to be inductive. An uncoverable marking needs each of its
// covering predecessors to be uncoverable. A cut needs each transition that would raise its sum to be dead.
func (c *collector) support(fact cover.Fact) error {
	if fact.Subnet != nil {
		return c.supportSubnet(fact.Subnet)
	}
	if c.cpre != nil && fact.Cut == nil {
		var err error
		failure := c.cpre(c.ctx, fact.Uncoverable, func(_ int, pre petri.Marking) { err = cmp.Or(err, c.exclude(pre)) })
		return cmp.Or(err, failure)
	}
	places := fact.Uncoverable
	if fact.Cut != nil {
		places = fact.Cut.Weights
	}
	for _, i := range c.producers.Of(places) {
		t := &c.problem.Transitions[i]
		if fact.Cut != nil && !cuts.Increases(places, t) {
			continue
		}
		// For a cut, the marking is empty and its predecessor is the guard.
		var err error
		if c.buf, err = t.Cpre(c.buf, fact.Uncoverable); err != nil {
			// Only a transition that was dropped can overflow here.
			c.buf = saturatedCpre(t, fact.Uncoverable)
		}
		if err := c.exclude(c.buf); err != nil {
			return err
		}
	}
	return nil
}

// supportSubnet excludes the guards of the transitions that a subnet is missing.
func (c *collector) supportSubnet(s *proof.Subnet) error {
	if slices.ContainsFunc(c.subnets, func(other *proof.Subnet) bool { return sameSubnet(s, other) }) {
		return nil
	}
	c.subnets = append(c.subnets, s)
	for _, t := range s.Missing(c.problem) {
		if err := c.exclude(c.problem.Transitions[t].Pre); err != nil {
			return err
		}
	}
	return nil
}

// saturatedCpre returns a marking below cpre_t(m), when that does not fit: it
// leaves out of m what would overflow.
func saturatedCpre(t *petri.Transition, m petri.Marking) petri.Marking {
	var fitting petri.Marking
	for _, e := range m {
		if excess := e.Tokens - t.Post.At(e.Place) - (maxTokens - t.Pre.At(e.Place)); e.Tokens > t.Post.At(e.Place) && excess > 0 {
			e.Tokens -= excess
		}
		if e.Tokens > 0 {
			fitting = append(fitting, e)
		}
	}
	pre, _ := t.Cpre(nil, fitting) // It fits now.
	return pre
}
