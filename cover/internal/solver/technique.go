package solver

import (
	"context"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/schedule"
	"github.com/pcover/pcover/internal/nets/cost"
	"github.com/pcover/pcover/petri"
)

// A Technique is a part of the solver that a user can name. It works on one coverability question
// in the portfolio, or on many questions at once in a survey, or in both.
type Technique struct {
	Name, Description string
	// Portfolio and Survey are its paces there. A share of 0 says that it takes no turns. In a
	// survey, the delay is in turns, whose length depends on the net.
	Portfolio, Survey schedule.Pace
	// Refutes says that it can give either verdict, and Complete that it always
	// does in the end. A complete technique can be the whole search.
	Refutes, Complete bool
	// Bulk says that it covers a large count by a long run, and never by pumping.
	Bulk bool
	// Closes says that its certificate is a cover, and explains no marking by a fact.
	Closes bool
	// Quick says that a first try takes about as long as reading the net.
	Quick bool
	// Transfers says that it runs on nets with transfers too.
	Transfers bool

	search search
	// adjusts says that in the portfolio it has no search, and changes how another works.
	adjusts bool
	// fit, if set, adapts its pace in the portfolio to a problem.
	fit func(*petri.Problem, schedule.Pace) schedule.Pace
}

// A search counts its work on the worker's meter, and calls GoOn between its steps. It returns
// neither an answer nor an error if it gives up, or if GoOn has returned false.
type search = func(context.Context, *worker) (*cover.Answer, error)

// Techniques declares them all, in the order of their first turns.
func Techniques() []Technique {
	type pace = schedule.Pace
	return []Technique{
		{Name: "fifo", Description: "backward, fewest tokens first, and the oldest of those",
			Refutes: true, Complete: true, Transfers: true, search: searchBackward(byTokensOldest)},
		{Name: "lifo", Description: "backward, fewest tokens first, and the newest of those",
			Refutes: true, Complete: true, Transfers: true, search: searchBackward(byTokensNewest)},
		{Name: "distance", Description: "backward, nearest to the start first",
			Portfolio: pace{Share: 1, Ages: true},
			Refutes:   true, Complete: true, Quick: true, Transfers: true, search: searchBackward(byDistance)},
		{Name: "supply", Description: "forward, filling each place from its inputs in bulk",
			Portfolio: pace{Share: 1, Ages: true}, Survey: pace{Share: 2, Delay: 1},
			Bulk: true, Quick: true, search: searchSupply},
		{Name: "sums", Description: "cuts by propagating weights, without an LP",
			Portfolio: pace{Share: 1, Ages: true}, Survey: pace{Share: 1, Delay: 1},
			Quick: true, Transfers: true, search: searchSums},
		{Name: "estimate", Description: "backward, least LP estimate first",
			Portfolio: pace{Share: 1},
			Refutes:   true, Complete: true, Transfers: true, search: searchBackward(byEstimate)},
		{Name: "greedy", Description: "forward, by a relaxed plan, with acceleration",
			Portfolio: pace{Share: 2},
			Transfers: true, search: searchGreedy},
		{Name: "guess", Description: "backward from guesses, which forward runs correct",
			Portfolio: pace{Share: 3},
			Refutes:   true, Transfers: true, search: searchGuess},
		{Name: "batch", Description: "forward, firing an LP solution in bulk",
			Portfolio: pace{Share: 1, Ages: true}, Survey: pace{Share: 3, Delay: 10},
			Bulk: true, search: searchBatch},
		{Name: "walk", Description: "forward, at random",
			Portfolio: pace{Share: 1}, Survey: pace{Share: 2},
			search: searchWalk},
		{Name: "directed", Description: "walks that aim at a goal, along stubborn sets",
			Survey:  pace{Share: 2},
			adjusts: true},
		{Name: "closure", Description: "forward, until its ω-markings are closed under firing",
			Portfolio: pace{Share: 1}, Survey: pace{Share: 4, Delay: 4},
			Closes: true, search: searchClosure},
		{Name: "integer", Description: "branch and bound on the integer state equation, after backward steps",
			Portfolio: pace{Share: 2, Delay: cost.IntegerDelay}, Survey: pace{Share: 4, Delay: 5},
			Refutes: true, Bulk: true, search: searchIntegers, fit: integerPace},
		{Name: "triples", Description: "the analysis of triples, which then prunes the backward searches",
			Portfolio: pace{Share: 2, Delay: cost.TriplesDelay}, Survey: pace{Share: 5, Delay: 32},
			search: searchTriples},
		{Name: "reduce", Description: "a survey asks the reductions about all open questions",
			Survey: pace{Share: 6, Delay: 2}},
		{Name: "together", Description: "a survey asks the portfolio about all open questions at once",
			Survey: pace{Share: 1, Delay: 8}},
		{Name: "alone", Description: "a survey asks the portfolio about one question at a time",
			Survey: pace{Share: 6, Delay: 3}},
	}
}

// InPortfolio reports whether the portfolio uses the technique.
func (t Technique) InPortfolio() bool { return t.Portfolio.Share > 0 || t.adjusts }

// InSurvey reports whether the technique takes turns in a survey.
func (t Technique) InSurvey() bool { return t.Survey.Share > 0 }

// paceOn returns the pace of the technique in the portfolio for a problem.
func (t Technique) paceOn(p *petri.Problem) schedule.Pace {
	pace := t.Portfolio
	pace.Share = max(pace.Share, 1) // An order that searches alone has none.
	pace.Youth = cost.Youth + cost.YouthPerNode*int64(len(p.Places)+len(p.Transitions))
	if t.fit != nil {
		return t.fit(p, pace)
	}
	return pace
}
