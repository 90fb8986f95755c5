package plugin

import (
	"context"
	"encoding/json"
	"slices"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/internal/nets/netjson"
	"github.com/pcover/pcover/petri"
)

// An Invariant is a running program that says which markings it contains.
type Invariant struct {
	*program
	net *petri.Net
	// excluded is the last marking that it has excluded, and why is what it said of that.
	excluded petri.Marking
	why      string
}

// Invariant runs the program, and tells it the net. The caller must close it.
func (c Command) Invariant(p *petri.Problem) (*Invariant, error) {
	running, err := c.start(netjson.EncodeWithoutTargets(p), longestAnswer)
	if err != nil {
		return nil, err
	}
	return &Invariant{program: running, net: &p.Net}, nil
}

// Contains implements cover.Invariant.
func (inv *Invariant) Contains(ctx context.Context, m petri.Marking) (bool, error) {
	reply, err := inv.ask(ctx, question(inv.net, m))
	if err != nil {
		return false, err
	}
	answer, valid := parseMembership(reply)
	switch {
	case !valid:
		return false, inv.stray(reply, `true, false, null or {"contains": false, "why": "..."}`)
	case answer.contains == "null":
		return false, cover.ErrUndecided
	case answer.contains == "false":
		inv.excluded, inv.why = append(inv.excluded[:0], m...), answer.why
		return false, nil
	}
	return true, nil
}

// Why implements cover.Commenter.
func (inv *Invariant) Why(m petri.Marking) string {
	if !slices.Equal(m, inv.excluded) {
		return ""
	}
	return inv.why
}

// A membership is an invariant's answer.
type membership struct {
	contains string // "true", "false" or "null"
	why      string
}

// parseMembership reads a bare answer, or an object that holds one.
func parseMembership(reply string) (answer membership, valid bool) {
	answer.contains = reply
	if len(reply) > 0 && reply[0] == '{' {
		var object struct {
			Contains json.RawMessage `json:"contains"`
			Why      string          `json:"why"`
		}
		if json.Unmarshal([]byte(reply), &object) != nil {
			return membership{}, false
		}
		answer = membership{string(object.Contains), object.Why}
	}
	return answer, answer.contains == "true" || answer.contains == "false" || answer.contains == "null"
}
