package proof

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/transfer"
)

// A Choice says where some tokens go in a step of a witness, on a net with transfers.
type Choice struct {
	Step int // from 1
	transfer.Send
}

// CheckTransfers is Check for a net that may have transfers. Such a net has only
// witnesses, and certificates without covers or subnets.
func CheckTransfers(ctx context.Context, p *transfer.Problem, pf *Proof) error {
	if p.IsPlain() {
		return Check(ctx, &p.Problem, pf)
	}
	switch err := p.Validate(); {
	case err != nil:
		return fmt.Errorf("the problem is malformed: %w", err)
	case pf.Witness != nil && *pf == Proof{Witness: pf.Witness}:
		return checkTransferWitness(ctx, p, pf.Witness)
	case pf.Certificate != nil && *pf == Proof{Certificate: pf.Certificate} && len(pf.Certificate.Covers)+len(pf.Certificate.Subnets) == 0:
		return checkTransferCertificate(ctx, p, pf.Certificate)
	}
	return errors.New("on a net with transfers, a proof is a witness, or a certificate of markings and cuts")
}

func checkTransferWitness(ctx context.Context, p *transfer.Problem, w *Witness) error {
	r, err := newRun(&p.Problem, w.Initial)
	if err != nil {
		return err
	}
	choices := map[int][]transfer.Send{}
	for _, c := range w.Choices {
		choices[c.Step] = append(choices[c.Step], c.Send)
		if c.Step < 1 || c.Step > len(w.Steps) {
			return fmt.Errorf("there is a choice for step %d, and no such step", c.Step)
		}
	}
	for i, step := range w.Steps {
		switch {
		case ctx.Err() != nil:
			return context.Cause(ctx)
		case len(step.Body) > 0 || step.Times != 1 || step.Transition < 0 || step.Transition >= len(p.Transitions):
			return fmt.Errorf("step %d is not one firing of a transition, as it must be on a net with transfers", i+1)
		}
		t := &p.Transitions[step.Transition]
		if err := r.transfer(t, p.Effects[step.Transition], choices[i+1]); err != nil {
			return fmt.Errorf("step %d, transition %q: %w", i+1, t.Name, err)
		}
	}
	return r.covers(&p.Problem, w.Target)
}

func (r *run) transfer(t *petri.Transition, e transfer.Effect, choices []transfer.Send) error {
	if err := r.remove(t.Pre); err != nil {
		return err
	}
	// The moves are simultaneous, so all their places are emptied first.
	moving := make([]big.Int, len(e.Moves))
	for i, move := range e.Moves {
		moving[i], r.tokens[move.From] = r.tokens[move.From], big.Int{}
	}
	for _, send := range choices {
		i := slices.IndexFunc(e.Moves, func(move transfer.Move) bool {
			return move.From == send.From && slices.ContainsFunc(move.To, func(to petri.Marking) bool { return slices.Equal(to, send.To) })
		})
		if i < 0 || send.Tokens < 0 {
			return errors.New("a choice is none of its moves")
		}
		tokens := big.NewInt(send.Tokens)
		moving[i].Sub(&moving[i], tokens)
		r.add(send.To, tokens)
	}
	for i, move := range e.Moves {
		if sign := moving[i].Sign(); sign < 0 || sign > 0 && len(move.To) > 1 {
			return fmt.Errorf("the choices do not add up to the tokens in %q", r.net.Places[move.From])
		}
		r.add(move.To[0], &moving[i])
	}
	err := r.remove(e.Debt)
	r.add(t.Post, big.NewInt(1))
	return err
}

func (r *run) add(m petri.Marking, times *big.Int) {
	for _, e := range m {
		r.tokens[e.Place].Add(&r.tokens[e.Place], r.arc.Mul(r.arc.SetInt64(e.Tokens), times))
	}
}

func (r *run) remove(m petri.Marking) error {
	for _, e := range m {
		if has := &r.tokens[e.Place]; has.Cmp(r.arc.SetInt64(e.Tokens)) < 0 {
			return fmt.Errorf("it needs %d tokens in %q, which has %s", e.Tokens, r.net.Places[e.Place], has)
		}
	}
	r.add(m, big.NewInt(-1))
	return nil
}

// checkTransferCertificate holds the cuts against the arcs and the moves, and each marking
// against all its predecessors.
func checkTransferCertificate(ctx context.Context, p *transfer.Problem, c *Certificate) error {
	x, err := checkEnds(ctx, &p.Problem, c)
	if err == nil {
		err = checkCuts(ctx, &p.Problem, c, x)
	}
	if err == nil {
		err = checkMoves(ctx, p, c, x)
	}
	for i := 0; i < len(c.Basis) && err == nil; i++ {
		for t := 0; t < len(p.Transitions) && err == nil; t++ {
			g := regress{t: &p.Transitions[t], Effect: p.Effects[t], x: x, ctx: ctx}
			switch ok := g.from(c.Basis[i]); {
			case ctx.Err() != nil:
				err = context.Cause(ctx)
			case g.cases > maxCases:
				err = fmt.Errorf("{%s} has more predecessors by transition %q than the limit of %d", p.Describe(c.Basis[i], "="), g.t.Name, maxCases)
			case !ok:
				err = errEnters(&p.Net, &p.Transitions[t], c.Basis[i])
			}
		}
	}
	return err
}

// checkMoves confirms that no token adds to a cut by moving, unless the guard and that
// token are excluded together. A debt only takes tokens, so it cannot break a cut.
func checkMoves(ctx context.Context, p *transfer.Problem, c *Certificate, x *exclusion) error {
	for i, cut := range c.Cuts {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		for t, effect := range p.Effects {
			for _, move := range effect.Moves {
				gains := func(to petri.Marking) bool {
					return dot(cut.Weights, to).Cmp(big.NewInt(cut.Weights.At(move.From))) > 0
				}
				if slices.ContainsFunc(move.To, gains) && !x.excludes(with(countsOf(p.Transitions[t].Pre), move.From, 1)) {
					return fmt.Errorf("transition %q increases cut %d (weights %s) by moving a token of %q, and its guard with that token is not excluded",
						p.Transitions[t].Name, i+1, p.Describe(cut.Weights, "="), p.Places[move.From])
				}
			}
		}
	}
	return nil
}

// maxCases bounds the ways to share out one marking, which grow with its counts.
const maxCases = 1 << 22

// A regress looks at each least marking from which a transition covers another.
type regress struct {
	ctx context.Context
	t   *petri.Transition
	transfer.Effect
	x     *exclusion
	cases int
}

// from reports whether all the predecessors of b are excluded.
func (g *regress) from(b petri.Marking) bool {
	// Unless the transition brings tokens to a place of b, each predecessor is above b.
	meets := func(m petri.Marking) bool {
		return slices.ContainsFunc(m, func(e petri.Entry) bool { return b.At(e.Place) > 0 })
	}
	if !meets(g.t.Post) && !slices.ContainsFunc(g.Moves, func(m transfer.Move) bool { return slices.ContainsFunc(m.To, meets) }) {
		return true
	}
	have, lacking := countsOf(g.t.Pre), []count(nil)
	for _, e := range cpre(nil, &petri.Transition{Pre: g.Debt, Post: g.t.Post}, b) {
		if sources := g.sources(e.place); len(sources) == 1 && len(sources[0].To) == 1 && sources[0].To[0].Tokens == 1 {
			have = with(have, sources[0].From, e.tokens) // There is nothing to choose.
		} else {
			lacking = append(lacking, e)
		}
	}
	return g.supply(have, lacking, 0)
}

// supply tries each way to bring the lacking tokens, beyond those of have. The first place
// that lacks any takes them from its sources in order, from the given one on.
func (g *regress) supply(have, lacking []count, source int) bool {
	if g.cases++; g.cases > maxCases || g.ctx.Err() != nil {
		return false
	}
	if excluded := g.x.excludes(have); excluded || len(lacking) == 0 {
		return excluded
	}
	need, sources := lacking[0], g.sources(lacking[0].place)
	if source == len(sources) {
		return true // Nothing can bring them.
	}
	s := sources[source]
	enough := (need.tokens-1)/uint64(s.To.At(need.place)) + 1
	ok := g.supply(with(have, s.From, enough), without(lacking, s.To, enough), 0)
	for n := uint64(0); ok && n < enough && source+1 < len(sources); n++ {
		more := with(have, s.From, n)
		if n > 0 && g.x.excludes(more) {
			break // So is all that has still more.
		}
		ok = g.supply(more, without(lacking, s.To, n), source+1)
	}
	return ok
}

// sources returns the ways in which one token can end up in a place.
func (g *regress) sources(place int) (sources []transfer.Send) {
	stays := true
	for _, move := range g.Moves {
		stays = stays && move.From != place
		for _, to := range move.To {
			if to.At(place) > 0 {
				sources = append(sources, transfer.Send{From: move.From, To: to})
			}
		}
	}
	if stays {
		sources = append(sources, transfer.Send{From: place, To: petri.Marking{{Place: place, Tokens: 1}}})
	}
	return sources
}

// with adds n tokens, or as many as fit. A smaller marking is only harder to exclude.
func with(m []count, place int, n uint64) []count {
	i, found := slices.BinarySearchFunc(m, place, func(e count, place int) int { return e.place - place })
	m = slices.Clone(m)
	if found {
		m[i].tokens += min(n, ^m[i].tokens)
	} else if n > 0 {
		m = slices.Insert(m, i, count{place, n})
	}
	return m
}

// without returns max(0, m − n·given).
func without(m []count, given petri.Marking, n uint64) (left []count) {
	for _, e := range m {
		if each := uint64(given.At(e.place)); each == 0 {
			left = append(left, e)
		} else if n <= (e.tokens-1)/each {
			left = append(left, count{e.place, e.tokens - n*each})
		}
	}
	return left
}
