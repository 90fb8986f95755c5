// Package survey finds bounds, and says whether transitions can fire. It answers many questions
// about one net together, or just one.
//
// It keeps a lower and an upper bound for each place or sum of places, and what is known of each
// transition. Several methods take turns by counted work (schedule.go). Those of shared.go need no
// target, and each helps many questions at once: one random walk raises every lower bound, and one
// cut caps hundreds of places. Those of ask.go and integer.go ask "can it reach k?", for the values
// that a ladder chooses (ladder.go). Each run that is found goes to the walker, and each certificate
// to the facts (facts.go). In the end those two make the proofs, which are checked (proofs.go).
//
// [Analyze], [Bounds] and [Bound] differ only in the proofs that they return.
package survey

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"time"

	"github.com/pcover/pcover/cover/engine/internal/pipeline"
	"github.com/pcover/pcover/cover/internal/randomwalk"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/preprocess"
)

// A Task says what to find out.
type Task struct {
	Session *pipeline.Session
	Plan    pipeline.Plan
	Places  []int // whose bounds are wanted
	// Transitions asks whether each can fire.
	Transitions bool
	// Narrow, if set, drops the open questions that do not matter any more.
	Narrow func(k *Knowledge, open []Question) []Question
	// Each, if positive, is the time for each question. Work for several counts in equal parts.
	Each time.Duration
	// Settled, if set, is told of each bound once it is exact and its proof has been checked.
	Settled func(b proof.Bound, techniques string)

	// storable asks for sums in the form that a stored proof has.
	storable bool
}

// A Question is the bound of a place, or whether a transition can fire.
type Question struct {
	Index        int
	OfTransition bool
	// Twice, for a place, asks only whether it can hold two tokens.
	Twice bool
}

type survey struct {
	Task
	// Knowledge is about the net with its counters.
	Knowledge
	counters       map[int]petri.Marking // by place: the sum that it counts
	plain, counted *store                // the same if there is no counter
	walker         *randomwalk.Walker
	refuted        int           // counts the changes to Upper and Dead
	spelledOutAt   map[int]int64 // by counter: the last value that was refuted in its spelled-out form
	announced      map[int]bool
	credited       []string // the techniques that have found something
	// witnesses, by place, are those that the walker could not follow without losing tokens.
	witnesses map[int]*proof.Witness

	open  []Question
	spent []time.Duration // by slot
	// lastWork, by slot, is when to drop a question whose counts overflow.
	lastWork map[int]int64

	meter       *cost.Meter
	turn        int64 // the work of one
	turnStarted time.Time
	newsBefore  int
	failure     error
	log         *slog.Logger // may be nil
}

// An Analysis is what is known of a whole net. It is engine.Analysis, which documents it.
type Analysis struct {
	Proof              *proof.Analysis
	Reason, Techniques string
}

// Analyze works until nothing is open or ctx ends, and returns what it has proved.
func Analyze(ctx context.Context, task Task) (Analysis, error) {
	s, err := run(ctx, task, task.Session.Net, nil)
	if err != nil {
		return Analysis{}, err
	}
	found := s.analysis()
	if err := check(ctx, s.Net, &proof.Proof{Analysis: found}); err != nil {
		return Analysis{}, err
	}
	return Analysis{Proof: found, Reason: s.reason(ctx, s.unsettled()...), Techniques: s.techniques()}, nil
}

func (s *survey) techniques() string { return strings.Join(s.credited, " ") }

// run makes a survey of the session's net with some counters.
func run(ctx context.Context, task Task, counted *petri.Problem, counters map[int]petri.Marking) (*survey, error) {
	s := &survey{
		Task:         task,
		Knowledge:    *KnowledgeOf(counted, &proof.Analysis{}),
		counters:     counters,
		plain:        &store{session: task.Session},
		spelledOutAt: map[int]int64{},
		announced:    map[int]bool{},
		witnesses:    map[int]*proof.Witness{},
		spent:        make([]time.Duration, len(counted.Places)+len(counted.Transitions)),
		lastWork:     map[int]int64{},
		meter:        cost.NewMeter(ctx, cost.Unlimited),
		turn:         cost.SurveyTurn + cost.SurveyPerArc*cost.Size(counted),
	}
	s.log, s.Plan.Log = task.Plan.Log, nil // A turn of the survey is a whole run of the portfolio.
	s.counted = s.plain
	if len(counters) > 0 {
		s.counted = &store{session: pipeline.NewSession(counted)}
	}
	// Every walk starts by pumping the places that nothing holds back.
	sources := preprocess.Start(counted)
	sources.Omega()
	var err error
	setup := randomwalk.Setup{First: sources.Pumps(), Watched: task.Places}
	if s.walker, err = randomwalk.New(counted, setup, s.meter); err != nil {
		return nil, err
	}
	// These slices are shared, so whatever the walker reaches is at once a lower bound of the survey.
	s.Lower, s.Fires = s.walker.Most, s.walker.Fired
	return s, s.work(ctx)
}

// reason says why some questions are open, or is empty if there are none.
func (s *survey) reason(ctx context.Context, open ...Question) string {
	switch {
	case len(open) == 0:
		return ""
	case ctx.Err() != nil:
		return context.Cause(ctx).Error()
	case slices.ContainsFunc(open, s.hasOverflowed):
		return petri.ErrOverflow.Error()
	case len(s.open) > 0: // They still have time of their own, yet the schedule has ended.
		return "every technique that is switched on has given up"
	default:
		return limit.ErrTimeout.Error()
	}
}

// slot numbers the questions.
func (s *survey) slot(q Question) int {
	if q.OfTransition {
		return len(s.Net.Places) + q.Index
	}
	return q.Index
}

// unsettled returns the questions that still matter.
func (s *survey) unsettled() (open []Question) {
	for _, place := range s.Places {
		if s.Lower[place] < s.Upper[place] {
			open = append(open, Question{Index: place})
		}
	}
	for t := 0; t < len(s.Fires) && s.Transitions; t++ {
		if !s.Fires[t] && !s.Dead[t] {
			open = append(open, Question{Index: t, OfTransition: true})
		}
	}
	if s.Narrow != nil {
		return s.Narrow(&s.Knowledge, open)
	}
	return open
}

// isOpen reports whether a question that was open still is. A method that pauses has to ask again.
func (s *survey) isOpen(q Question) bool {
	if q.OfTransition {
		return !s.Fires[q.Index] && !s.Dead[q.Index]
	}
	return s.Lower[q.Index] < s.Upper[q.Index]
}

// interval returns a value that an open question reaches, and the most that matters to it. For a
// transition, the value is whether it is enabled.
func (s *survey) interval(q Question) (low, high int64) {
	switch {
	case q.OfTransition:
		return 0, 1
	case q.Twice:
		return 1, 2
	}
	return s.Lower[q.Index], s.Upper[q.Index]
}

// describe writes a question for the log.
func (s *survey) describe(q Question, k int64) string {
	if q.OfTransition {
		return s.Net.Transitions[q.Index].Name + " fires"
	}
	return fmt.Sprintf("%.60s >= %d", s.Net.Places[q.Index], k)
}
