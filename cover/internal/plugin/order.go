package plugin

import (
	"context"
	"math"
	"strconv"

	"github.com/pcover/pcover/internal/nets/netjson"
	"github.com/pcover/pcover/petri"
)

// An Order is a running program that gives each marking a number.
type Order struct {
	*program
	net *petri.Net
}

// Order runs the program, and tells it the problem. The caller must close it.
func (c Command) Order(p *petri.Problem) (*Order, error) {
	running, err := c.start(netjson.Encode(p), longestAnswer)
	if err != nil {
		return nil, err
	}
	return &Order{running, &p.Net}, nil
}

// Rank returns the number of a marking.
func (o *Order) Rank(ctx context.Context, m petri.Marking) (float64, error) {
	reply, err := o.ask(ctx, question(o.net, m))
	if err != nil {
		return 0, err
	}
	rank, valid := parseRank(reply)
	if !valid {
		return 0, o.stray(reply, "a number")
	}
	return rank, nil
}

// parseRank also takes infinity, which JSON lacks, and which is the usual estimate of a dead end.
func parseRank(reply string) (rank float64, valid bool) {
	rank, err := strconv.ParseFloat(reply, 64)
	return rank, err == nil && !math.IsNaN(rank)
}
