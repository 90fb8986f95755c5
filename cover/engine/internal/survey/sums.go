package survey

import (
	"context"
	"slices"

	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
)

// An Interval is what is known of a sum. It is engine.Interval, which documents it.
type Interval struct {
	Lower, Upper        int64
	HasUpper, Unbounded bool
	Reason, Techniques  string
}

// Bounds finds the largest values of some sums of places. If settled is not nil, it is
// told of each as soon as it is exact and its proof has been checked.
func Bounds(ctx context.Context, task Task, sums []petri.Marking, settled func(sum int, found Interval)) ([]Interval, error) {
	counted, counters := *task.Session.Net, map[int]petri.Marking{}
	found := make([]Interval, len(sums))
	asked := map[int][]int{} // by place: the sums that it counts
	for i, sum := range sums {
		if place, err := addCounter(&counted, counters, sum); err != nil {
			found[i].Reason = err.Error()
		} else {
			task.Places = append(task.Places, place)
			asked[place] = append(asked[place], i)
		}
	}
	task.Places = slices.Compact(slices.Sorted(slices.Values(task.Places)))
	if settled != nil {
		task.Settled = func(b proof.Bound, techniques string) {
			for _, i := range asked[b.Place] {
				settled(i, intervalOf(b, techniques))
			}
		}
	}
	s, err := run(ctx, task, &counted, counters)
	if err != nil {
		return nil, err
	}
	unchecked := slices.DeleteFunc(slices.Clone(s.Places), func(place int) bool { return s.announced[place] })
	for place, indexes := range asked {
		interval := intervalOf(s.bound(place), s.techniques())
		if _, upper := s.largestCount(ctx, place); upper != nil {
			interval.Lower, interval.Upper, interval.HasUpper = upper.Value, upper.Value, true
		} else {
			interval.Reason = s.reasonFor(ctx, place)
		}
		for _, i := range indexes {
			found[i] = interval
		}
	}
	return found, s.checkBounds(ctx, unchecked)
}

// addCounter returns a place whose bound is that of the sum. If that is none of its summands, it
// notes the place among the counters.
func addCounter(p *petri.Problem, counters map[int]petri.Marking, sum petri.Marking) (int, error) {
	place, err := markings.Place(p, sum)
	if err == nil && sum.At(place) == 0 {
		counters[place] = sum
	}
	return place, err
}

func intervalOf(b proof.Bound, techniques string) Interval {
	found := Interval{Unbounded: b.Lower == proof.Omega, HasUpper: b.Upper != proof.Omega, Techniques: techniques}
	if !found.Unbounded {
		found.Lower = b.Lower
	}
	if found.HasUpper {
		found.Upper = b.Upper
	}
	return found
}

func (s *survey) reasonFor(ctx context.Context, place int) string {
	if s.Lower[place] == s.Upper[place] {
		return ""
	}
	return s.reason(ctx, Question{Index: place})
}

// Claims are an interval with its proofs. They are engine.Bound, which documents them.
type Claims struct {
	Lower            Claim
	Upper, Unbounded *Claim
	Reason           string
}

// Bound is Bounds for one sum, with proofs that a user can check for the targets "sum >= k".
func Bound(ctx context.Context, task Task, sum petri.Marking) (found Claims, err error) {
	counted, counters := *task.Session.Net, map[int]petri.Marking{}
	place, err := addCounter(&counted, counters, sum)
	if err != nil {
		return found, err
	}
	task.Places, task.storable = []int{place}, true
	s, err := run(ctx, task, &counted, counters)
	if err != nil {
		return found, err
	}
	if s.Lower[place] == proof.Omega {
		found.Unbounded, err = s.pumpingClaim(ctx, sum, place)
		return found, err
	}
	if lower, upper := s.largestCount(ctx, place); upper != nil {
		return Claims{Lower: *lower, Upper: upper}, nil
	}
	found.Reason = s.reasonFor(ctx, place)
	found.Lower, err = s.lowerClaim(ctx, sum, place)
	if err == nil && s.Upper[place] != proof.Omega {
		found.Upper, err = s.upperClaim(ctx, sum, place)
	}
	return found, err
}
