package reference

import (
	"math/big"
	"slices"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// A certificate is one about a net.
type certificate struct {
	net
	*proof.Certificate
}

// isInductive is every condition but the one on targets.
func (c certificate) isInductive() bool {
	return all(c.Covers, marksOnlyItsPlaces) &&
		c.holdsTheStart() &&
		all(c.Basis, c.excludesPredecessors) &&
		all(c.Cuts, c.isNeverRaised) &&
		all(c.Covers, c.isClosed) &&
		all(c.Subnets, c.hasNoParameter) &&
		all(c.Subnets, c.leavesOutNothing) &&
		all(c.Subnets, c.hasTreesThatHold)
}

func marksOnlyItsPlaces(cover proof.Cover) bool {
	return all(slices.Concat(cover.Markings...), func(e petri.Entry) bool { return slices.Contains(cover.Places, e.Place) })
}

// excludes reports whether the marking is outside the invariant.
func (c certificate) excludes(m vector) bool {
	isInside := func(cover proof.Cover) bool { return c.isBelowAMarking(m.on(cover.Places), cover) }
	return c.excludesWithoutCovers(m) || !all(c.Covers, isInside)
}

func (c certificate) excludesWithoutCovers(m vector) bool {
	for _, b := range c.Basis {
		if m.covers(c.vector(b)) {
			return true
		}
	}
	for _, cut := range c.Cuts {
		if !atMost(c.vector(cut.Weights).dot(m), big.NewInt(cut.Bound)) {
			return true
		}
	}
	for _, s := range c.Subnets {
		for _, r := range s.Refutations {
			if m.on(s.Places).covers(vectorOf(r.Marking, len(s.Places))) {
				return true
			}
		}
	}
	return false
}

// isBelowAMarking takes a vector on the places of the cover.
func (n net) isBelowAMarking(part vector, cover proof.Cover) bool {
	return slices.ContainsFunc(cover.Markings, func(m petri.Marking) bool {
		return n.omegaVector(m).on(cover.Places).covers(part)
	})
}

// holdsTheStart is condition 1. What is excluded stays so with more tokens, so the
// start with ω stands for all the initial markings.
func (c certificate) holdsTheStart() bool { return !c.excludes(c.start()) }

// excludesTargets is condition 2.
func (c certificate) excludesTargets() bool {
	return all(c.Targets, func(target petri.Marking) bool { return c.excludes(c.vector(target)) })
}

// excludesPredecessors is condition 3.
func (c certificate) excludesPredecessors(b petri.Marking) bool {
	return all(c.transitions, func(t transition) bool {
		lacking := c.vector(b).minus(t.post).positivePart()
		return c.excludes(t.pre.plus(lacking))
	})
}

// isNeverRaised is condition 4.
func (c certificate) isNeverRaised(cut proof.Cut) bool {
	return all(c.transitions, func(t transition) bool {
		return c.vector(cut.Weights).dot(t.delta()).Sign() <= 0 || c.excludes(t.pre)
	})
}

// isClosed is condition 5.
func (c certificate) isClosed(cover proof.Cover) bool {
	for _, marking := range cover.Markings {
		m := c.omegaVector(marking).on(cover.Places)
		for _, t := range c.transitions {
			if !m.covers(t.pre.on(cover.Places)) || c.excludesWithoutCovers(t.pre) {
				continue
			}
			if !c.isBelowAMarking(m.plus(t.delta().on(cover.Places)), cover) {
				return false
			}
		}
	}
	return true
}

// hasNoParameter is condition 6.
func (c certificate) hasNoParameter(s proof.Subnet) bool {
	return all(s.Places, func(place int) bool { return !slices.Contains(c.Parametric, place) })
}

// leavesOutNothing is condition 7.
func (c certificate) leavesOutNothing(s proof.Subnet) bool {
	return all(c.transitions, func(t transition) bool {
		pre, post := t.pre.on(s.Places), t.post.on(s.Places)
		hasItsArcs := func(u transition) bool { return u.pre.equals(pre) && u.post.equals(post) }
		return pre.covers(post) || slices.ContainsFunc(c.subnet(s).transitions, hasItsArcs) || c.excludes(t.pre)
	})
}

// hasTreesThatHold is condition 8.
func (c certificate) hasTreesThatHold(s proof.Subnet) bool {
	sub := c.subnet(s)
	return all(s.Refutations, func(r proof.Refutation) bool {
		rest, ok := sub.refutes(sub.vector(r.Marking), nil, r.Tree)
		return ok && len(rest) == 0
	})
}
