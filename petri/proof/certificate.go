package proof

import (
	"context"
	"fmt"
	"math/big"

	"github.com/pcover/pcover/petri"
)

// checkCertificate confirms that the markings which c does not exclude hold
// every initial marking and no target, and that no transition leaves them.
func checkCertificate(ctx context.Context, p *petri.Problem, c *Certificate) (*exclusion, error) {
	x, err := checkEnds(ctx, p, c)
	if err != nil {
		return nil, err
	}
	for i, d := range x.covers {
		if err := checkClosed(ctx, p, d, x); err != nil {
			return nil, fmt.Errorf("cover %d: %w", i+1, err)
		}
	}
	for i := range c.Subnets {
		if err := checkSubnet(ctx, p, &c.Subnets[i], x); err != nil {
			return nil, fmt.Errorf("subnet %d: %w", i+1, err)
		}
	}
	if err := checkBasis(ctx, p, c, x); err != nil {
		return nil, err
	}
	return x, checkCuts(ctx, p, c, x)
}

// checkInductive is checkCertificate for no target.
func checkInductive(ctx context.Context, p *petri.Problem, c *Certificate) (*exclusion, error) {
	net := *p
	net.Targets = nil
	return checkCertificate(ctx, &net, c)
}

// checkEnds confirms that c excludes no initial marking, and every target.
func checkEnds(ctx context.Context, p *petri.Problem, c *Certificate) (*exclusion, error) {
	if err := checkInitiation(p, c); err != nil {
		return nil, err
	}
	x := newExclusion(len(p.Places), c)
	x.producers = newProducerIndex(&p.Net)
	for _, target := range p.Targets {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		if !x.excludes(countsOf(target)) {
			return nil, fmt.Errorf("the target {%s} is not excluded", p.Describe(target, ">="))
		}
	}
	return x, nil
}

func checkBasis(ctx context.Context, p *petri.Problem, c *Certificate, x *exclusion) error {
	var pre []count
	for _, b := range c.Basis {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		for _, t := range x.producers.of(b) {
			if pre = cpre(pre[:0], t, b); !x.excludes(pre) {
				return errEnters(&p.Net, t, b)
			}
		}
	}
	return nil
}

func errEnters(net *petri.Net, t *petri.Transition, b petri.Marking) error {
	return fmt.Errorf("transition %q covers the excluded marking {%s} from one that is not excluded", t.Name, net.Describe(b, "="))
}

func checkCuts(ctx context.Context, p *petri.Problem, c *Certificate, x *exclusion) error {
	var post, pre product
	for i, cut := range c.Cuts {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		for _, t := range x.producers.of(cut.Weights) {
			if post.of(cut.Weights, t.Post).Cmp(pre.of(cut.Weights, t.Pre)) > 0 && !x.excludes(countsOf(t.Pre)) {
				return fmt.Errorf("transition %q increases cut %d (weights %s), and its guard is not excluded",
					t.Name, i+1, p.Describe(cut.Weights, "="))
			}
		}
	}
	return nil
}

// checkInitiation confirms that c is well formed and excludes no initial marking.
func checkInitiation(p *petri.Problem, c *Certificate) error {
	for i, b := range c.Basis {
		if err := p.ValidateMarking(b); err != nil {
			return fmt.Errorf("marking %d is malformed: %w", i+1, err)
		}
		if p.StartsAbove(b) {
			return fmt.Errorf("an initial marking covers the excluded marking {%s}", p.Describe(b, "="))
		}
	}
	for i, cut := range c.Cuts {
		if err := p.ValidateMarking(cut.Weights); err != nil {
			return fmt.Errorf("cut %d is malformed: %w", i+1, err)
		}
		for _, e := range cut.Weights {
			if p.IsParametric(e.Place) {
				return fmt.Errorf("cut %d bounds %q, which may start at any value", i+1, p.Places[e.Place])
			}
		}
		if sum := dot(cut.Weights, p.Init); sum.Cmp(big.NewInt(cut.Bound)) > 0 {
			return fmt.Errorf("the initial marking breaks cut %d (weights %s): %s > %d",
				i+1, p.Describe(cut.Weights, "="), sum, cut.Bound)
		}
	}
	for i, cover := range c.Covers {
		if err := checkCoverStart(p, cover); err != nil {
			return fmt.Errorf("cover %d: %w", i+1, err)
		}
	}
	for i := range c.Subnets {
		if err := checkSubnetStart(p, &c.Subnets[i]); err != nil {
			return fmt.Errorf("subnet %d: %w", i+1, err)
		}
	}
	return nil
}

func dot(y, m petri.Marking) *big.Int { return new(product).of(y, m) }

// A product is room for y·m, so that millions of those need no new memory.
type product struct{ sum, weight, tokens, term big.Int }

func (p *product) of(y, m petri.Marking) *big.Int {
	if len(y) < len(m) {
		y, m = m, y
	}
	p.sum.SetInt64(0)
	for _, e := range m {
		if weight := y.At(e.Place); weight > 0 {
			p.sum.Add(&p.sum, p.term.Mul(p.weight.SetInt64(weight), p.tokens.SetInt64(e.Tokens)))
		}
	}
	return &p.sum
}

// cpre appends cpre_t(b) = Pre + max(0, b − Post) to dst.
func cpre(dst []count, t *petri.Transition, b petri.Marking) []count {
	pre := t.Pre
	for _, e := range b {
		for ; len(pre) > 0 && pre[0].Place < e.Place; pre = pre[1:] {
			dst = append(dst, count{pre[0].Place, uint64(pre[0].Tokens)})
		}
		tokens := uint64(max(0, e.Tokens-t.Post.At(e.Place)))
		if len(pre) > 0 && pre[0].Place == e.Place {
			tokens += uint64(pre[0].Tokens)
			pre = pre[1:]
		}
		if tokens > 0 {
			dst = append(dst, count{e.Place, tokens})
		}
	}
	for _, e := range pre {
		dst = append(dst, count{e.Place, uint64(e.Tokens)})
	}
	return dst
}

// A producerIndex finds the transitions that add tokens to some place of a
// vector. No other needs checking: it gives cpre_t(b) ≥ b, and y·Δ(t) ≤ 0.
type producerIndex struct {
	net     *petri.Net
	byPlace [][]int
	seen    []int // the last query that returned each transition
	query   int
	found   []*petri.Transition
}

func newProducerIndex(net *petri.Net) *producerIndex {
	x := &producerIndex{net: net, byPlace: make([][]int, len(net.Places)), seen: make([]int, len(net.Transitions))}
	for i, t := range net.Transitions {
		for _, e := range t.Post {
			if e.Tokens > t.Pre.At(e.Place) {
				x.byPlace[e.Place] = append(x.byPlace[e.Place], i)
			}
		}
	}
	return x
}

// of returns a slice that is valid until the next call.
func (x *producerIndex) of(v petri.Marking) []*petri.Transition {
	x.query++
	x.found = x.found[:0]
	for _, e := range v {
		for _, t := range x.byPlace[e.Place] {
			if x.seen[t] != x.query {
				x.seen[t] = x.query
				x.found = append(x.found, &x.net.Transitions[t])
			}
		}
	}
	return x.found
}
