package solver

import (
	"context"

	"github.com/pcover/pcover/cover"
)

// leastGrace is the least work that each other search gets, once a cover is complete.
const leastGrace = 3_000_000

// patient holds back a worker's cover for as long again as it took. The other searches
// give shorter certificates, which older checkers read too.
type patient struct {
	worker
	share int64
	held  *cover.Answer
	grace int64
}

func (p *patient) spent() int64 { return p.worker.spent() + p.grace }

func (p *patient) advance(ctx context.Context) (*cover.Answer, error) {
	if p.held != nil {
		return p.held, nil
	}
	answer, err := p.worker.advance(ctx)
	if answer == nil || answer.Cover == nil {
		return answer, err
	}
	p.held, p.grace = answer, max(leastGrace*p.share, p.spent())
	return nil, nil
}
