package solver

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/sums"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/nets/cuts"
	"github.com/pcover/pcover/petri"
)

// searchSums looks for a cut against each target, by package sums. It tries all targets at
// once, then each alone, and then each place of that.
func searchSums(_ context.Context, w *worker) (*cover.Answer, error) {
	finder := sums.New(w.Problem, w.Meter)
	if len(w.Targets) > 1 {
		w.cutOff(finder, w.Targets...)
	}
	allRefuted := true
	for _, target := range w.Targets {
		w.Work += cost.Push
		for _, part := range partsOf(target) {
			if !w.GoOn() || w.brokenCut(target) != nil {
				break
			}
			w.cutOff(finder, part)
		}
		if w.brokenCut(target) == nil {
			allRefuted = false
		}
	}
	if !allRefuted {
		return nil, nil
	}
	return &cover.Answer{Basis: &basis{}}, nil // The cuts explain everything.
}

// cutOff shares a cut that all the markings break, if it finds one.
func (w *worker) cutOff(finder *sums.Finder, markings ...petri.Marking) {
	weights, least := weigh(markings)
	effort := cost.Try + 4*finder.Pass
	if cut, found := finder.Find(weights, least-1, effort); found {
		w.share(cut)
	}
	w.Work += cost.Push * int64(len(weights)+len(markings))
}

// partsOf returns m, and then each of its entries, the largest first.
func partsOf(m petri.Marking) []petri.Marking {
	parts := []petri.Marking{m}
	for i := 0; i < len(m) && len(m) > 1; i++ {
		parts = append(parts, m[i:i+1])
	}
	slices.SortStableFunc(parts[1:], func(a, b petri.Marking) int { return cmp.Compare(b[0].Tokens, a[0].Tokens) })
	return parts
}

// weigh gives weight 1 to each place of the markings, and returns the least sum of one.
func weigh(markings []petri.Marking) (petri.Marking, int64) {
	var entries []petri.Entry
	for _, m := range markings {
		for _, e := range m {
			entries = append(entries, petri.Entry{Place: e.Place, Tokens: 1})
		}
	}
	weights, _ := petri.NewMarking(entries...) // It counts entries.
	for i := range weights {
		weights[i].Tokens = 1
	}
	least := uint64(math.MaxInt64)
	for _, m := range markings {
		least = min(least, cuts.Dot(weights, m))
	}
	return weights, int64(least)
}
