package survey

import (
	"context"
	"slices"

	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/cover/internal/evidence"
	"github.com/pcover/pcover/internal/nets/cuts"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// This file keeps what has been refuted.
//
// A target "a + b >= 2" can be put in two forms. One spells out the ways to share the tokens: a=2, or
// a=1 and b=1, or b=2. The other adds a counter, which is a place that always holds a + b. The first is
// far easier to refute, as pairs and cuts see the places themselves, but the ways are soon too many.
// Then it takes the second, by the rule of markings.AtLeast, which stored proofs follow too. If no
// proof is to be stored, it leaves out the ways that exceed a known bound, and so needs a counter less often.
//
// So a survey has two nets. What holds of the plain one holds of the one with the counters, but not the reverse.

// A store holds what is proved of one net. Its facts are inductive.
type store struct {
	session *pipeline.Session
	facts   evidence.Facts
	covers  []proof.Cover
}

func (st *store) certificate() proof.Certificate {
	c := st.facts.Certificate()
	c.Covers = st.covers
	return c
}

// summands returns the sum that a place counts, which for most places is the place itself.
func (s *survey) summands(place int) petri.Marking {
	if weights := s.counters[place]; weights != nil {
		return weights
	}
	return petri.Marking{{Place: place, Tokens: 1}}
}

// targets returns markings of which one is coverable just if the question reaches k, and the
// store of the net that they belong to.
func (s *survey) targets(q Question, k int64) (*store, []petri.Marking) {
	if q.OfTransition {
		return s.plain, []petri.Marking{s.plain.session.Net.Transitions[q.Index].Pre}
	}
	sum := s.summands(q.Index)
	ways, few := markings.Ways(sum, k)
	if !few && !s.storable { // No proof is stored, so the ways beyond the known bounds may be left out.
		ways, few = markings.WaysWithin(sum, k, s.Upper)
	}
	if few {
		return s.plain, ways
	}
	return s.counted, []petri.Marking{{{Place: q.Index, Tokens: k}}}
}

// exceeding returns markings that the facts exclude, of which any marking beyond the upper bound of a
// place covers one.
func (s *survey) exceeding(place int) []petri.Marking {
	k := s.Upper[place] + 1
	if s.spelledOutAt[place] != k {
		return []petri.Marking{{{Place: place, Tokens: k}}}
	}
	_, targets := s.targets(Question{Index: place}, k)
	for _, e := range s.summands(place) {
		if most := s.Upper[e.Place]; most != proof.Omega {
			targets = append(targets, petri.Marking{{Place: e.Place, Tokens: most + 1}})
		}
	}
	return targets
}

// excludeTargets notes that the targets for k, which belong to the store, are refuted. It also remembers
// if they were spelled out, since the last check of the bound must ask for the same form.
func (s *survey) excludeTargets(st *store, q Question, k int64) {
	if !q.OfTransition && st != s.counted && k <= s.Upper[q.Index] {
		s.spelledOutAt[q.Index] = k
	}
	s.exclude(q, k)
}

// exclude notes that a place never holds k tokens, or that a transition never fires. It counts that if it is news.
func (s *survey) exclude(q Question, k int64) {
	if q.OfTransition && !s.Dead[q.Index] {
		s.Dead[q.Index] = true
		s.refuted++
	} else if !q.OfTransition && k <= s.Upper[q.Index] {
		s.Upper[q.Index] = k - 1
		s.refuted++
	}
}

// share is learn, for facts that the session does not have yet. Both lower the upper bounds that the facts give.
func (s *survey) share(ctx context.Context, st *store, c *proof.Certificate) {
	st.session.Learn(c)
	s.learn(ctx, st, c)
}

// learn takes in a certificate that is inductive together with the facts of the store.
func (s *survey) learn(ctx context.Context, st *store, c *proof.Certificate) {
	st.facts.Add(c)
	st.covers = append(st.covers, c.Covers...)
	if st != s.counted { // What holds of the plain net holds of the one with the counters too.
		lifted := *c
		lifted.Cuts = slices.Concat(c.Cuts, s.cutsOnCounters(c.Cuts))
		s.counted.facts.Add(&lifted)
		s.counted.covers = append(s.counted.covers, c.Covers...)
		s.counted.session.Learn(&lifted)
	}
	s.limitBy(c)
	if st == s.plain {
		s.excludeByFacts(ctx)
	}
}

// limitBy lowers the upper bounds of the places that a certificate names.
func (s *survey) limitBy(c *proof.Certificate) {
	for place, most := range evidence.Caps(c) {
		// A bound on a counter proves nothing where the sum is spelled out, so it counts as a higher one.
		for s.storable && s.counters[place] != nil && most < s.Upper[place] && s.isSpelledOut(place, most+1) {
			most = saturatedProduct(most+1, 2)
		}
		if most < s.Upper[place] {
			s.exclude(Question{Index: place}, most+1)
		}
	}
}

func (s *survey) isSpelledOut(place int, k int64) bool {
	_, few := markings.Ways(s.summands(place), k)
	return few
}

// cutsOnCounters lowers the upper bounds of the sums that some cuts of the plain net hold. It
// returns the same cuts in terms of the counters: with c for a + b, 2a + 3b + d ≤ 9 is 2c + b + d ≤ 9.
func (s *survey) cutsOnCounters(plain []proof.Cut) (lifted []proof.Cut) {
	for _, place := range s.Places {
		sum := s.counters[place]
		for i := 0; i < len(plain) && sum != nil; i++ {
			// The factor is how many times the whole sum fits into the weights of the cut.
			factor := int64(proof.Omega)
			for j := 0; j < len(sum) && factor > 0; j++ {
				factor = min(factor, plain[i].Weights.At(sum[j].Place)/sum[j].Tokens)
			}
			if factor == 0 || plain[i].Bound/factor >= s.Upper[place] {
				continue // The cut gives the sum no better bound.
			}
			entries := []petri.Entry{{Place: place, Tokens: factor}}
			for _, e := range plain[i].Weights {
				entries = append(entries, petri.Entry{Place: e.Place, Tokens: e.Tokens - factor*sum.At(e.Place)})
			}
			if weights, err := petri.NewMarking(entries...); err == nil {
				lifted = append(lifted, proof.Cut{Weights: weights, Bound: plain[i].Bound})
				s.exclude(Question{Index: place}, plain[i].Bound/factor+1)
			}
		}
	}
	return lifted
}

// sumOfBounds returns what a sum is worth if each of its places is at its upper bound, or proof.Omega.
func (s *survey) sumOfBounds(place int) int64 {
	var bounds petri.Marking
	for _, e := range s.counters[place] {
		if s.Upper[e.Place] == proof.Omega {
			return proof.Omega
		}
		bounds = append(bounds, petri.Entry{Place: e.Place, Tokens: s.Upper[e.Place]})
	}
	return int64(min(cuts.Dot(s.counters[place], bounds), proof.Omega))
}

// excludeByFacts settles the transitions and the sums whose targets the plain facts exclude.
func (s *survey) excludeByFacts(ctx context.Context) {
	isPossible := func(m petri.Marking) bool {
		_, excluded := s.plain.facts.Explain(ctx, m)
		return !excluded
	}
	for t, transition := range s.plain.session.Net.Transitions {
		if !s.Dead[t] && !s.Fires[t] && !isPossible(transition.Pre) {
			s.exclude(Question{Index: t, OfTransition: true}, 1)
		}
	}
	for place := range s.counters {
		if s.Lower[place] >= s.Upper[place] {
			continue
		}
		q, k := Question{Index: place}, s.Lower[place]+1
		// A sum is at most the sum of its places' bounds. A stored proof must refute every way, and so cannot use that.
		if most := s.sumOfBounds(place); most < s.Upper[place] && !s.storable {
			s.excludeTargets(s.plain, q, most+1) // There is no way to reach more.
		}
		if st, ways := s.targets(q, k); st == s.plain && !slices.ContainsFunc(ways, isPossible) {
			s.excludeTargets(st, q, k)
		}
	}
}
