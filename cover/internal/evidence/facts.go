package evidence

import (
	"context"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/internal/nets/antichain"
	"github.com/pcover/pcover/internal/nets/cuts"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// Facts is a set of facts, ready to be asked about markings. It is an invariant
// and an explainer once it is inductive. The zero value is empty.
type Facts struct {
	markings []cover.Fact // by their id in the trie
	trie     antichain.Trie
	cuts     cuts.Index
}

// Add stores the markings, cuts and refutations of a certificate. Ours never rest on its covers.
func (f *Facts) Add(c *proof.Certificate) {
	for _, b := range c.Basis {
		if !f.trie.Contains(b) {
			f.AddFact(cover.Fact{Uncoverable: b})
		}
	}
	for _, s := range c.Subnets {
		for i, m := range s.Refuted() {
			if !f.trie.Contains(m) {
				f.AddFact(cover.Fact{Uncoverable: m, Subnet: &proof.Subnet{Places: s.Places, Transitions: s.Transitions, Refutations: s.Refutations[i : i+1 : i+1]}})
			}
		}
	}
	for _, cut := range c.Cuts {
		same := func(old proof.Cut) bool { return old.Bound == cut.Bound && slices.Equal(old.Weights, cut.Weights) }
		if !slices.ContainsFunc(f.cuts.Cuts, same) {
			f.cuts.Add(cut)
		}
	}
}

// AddFact stores a cut, or a marking that is not above one of the others.
func (f *Facts) AddFact(fact cover.Fact) {
	if fact.Cut != nil {
		f.cuts.Add(*fact.Cut)
		return
	}
	f.trie.Add(fact.Uncoverable, len(f.markings))
	f.markings = append(f.markings, fact)
}

// Certificate returns the facts, without the refutations that others make redundant. Those
// are large, and would keep a proof from being written in an earlier version.
func (f *Facts) Certificate() proof.Certificate {
	return f.certificate(func(id int) bool { return f.markings[id].Subnet == nil || !f.redundant(id) })
}

// certificate writes the cuts, and the markings that keep accepts. Those with trees are grouped by their subnets.
func (f *Facts) certificate(keep func(id int) bool) proof.Certificate {
	c := proof.Certificate{Cuts: slices.Clip(f.cuts.Cuts)}
	for id, fact := range f.markings {
		switch s := fact.Subnet; {
		case !keep(id):
		case s == nil:
			c.Basis = append(c.Basis, fact.Uncoverable)
		default:
			i := slices.IndexFunc(c.Subnets, func(other proof.Subnet) bool { return sameSubnet(s, &other) })
			if i < 0 {
				i, c.Subnets = len(c.Subnets), append(c.Subnets, proof.Subnet{Places: s.Places, Transitions: s.Transitions})
			}
			c.Subnets[i].Refutations = append(c.Subnets[i].Refutations, s.Refutations...)
		}
	}
	return c
}

func sameSubnet(a, b *proof.Subnet) bool {
	return slices.Equal(a.Places, b.Places) && slices.Equal(a.Transitions, b.Transitions)
}

// redundant reports whether a smaller marking or a cut excludes a marking too.
func (f *Facts) redundant(id int) bool {
	m := f.markings[id].Uncoverable
	f.trie.Remove(m) // Or it would find the marking itself.
	defer f.trie.Add(m, id)
	return f.trie.Contains(m) || f.cuts.Broken(m) != nil
}

// Explain implements cover.Explainer.
func (f *Facts) Explain(_ context.Context, m petri.Marking) (cover.Fact, bool) {
	if id, found := f.trie.Below(m); found {
		return f.markings[id], true
	}
	cut := f.cuts.Broken(m)
	return cover.Fact{Cut: cut}, cut != nil
}

// Contains implements cover.Invariant.
func (f *Facts) Contains(ctx context.Context, m petri.Marking) (bool, error) {
	_, excluded := f.Explain(ctx, m)
	return !excluded, nil
}
