package campaign

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/cover/engine"
)

// isReplayable reports whether the workload is the same on every machine. The paper's measure
// is not replayed, as it asks about no target and so says little of the cost.
func isReplayable(c *engine.Comparison) bool {
	if c == nil || c.Measure == "published" {
		return false
	}
	tested := result.Reference(c).Tested
	return tested > 0 && (!c.Partial || c.Bounded || c.MaxCandidates == 0 && tested >= mostReplayed)
}

// replay times the invariants of a run in a second process, under the same limits. If a limit
// ends it, the replay is partial and has what was done by then. If it fails, it only says why.
func (p *Plan) replay(ctx context.Context, job Job, r *result.Run, w workload) error {
	if w.dir == "" || !isReplayable(r.Comparison) {
		return nil
	}
	// The invariant exact is the yardstick and no rival, and it would take most of the time.
	var timed []string
	for _, inv := range r.Comparison.Invariants {
		if inv.Name != "exact" {
			timed = append(timed, inv.Name)
		}
	}
	if len(timed) == 0 {
		return nil
	}
	job.Tool.Pcover = append(job.Tool.Without("invariants", "reference", "sample", "seed"), "--invariants", strings.Join(timed, ","))
	if slices.Contains(timed, r.Comparison.Reference) {
		job.Tool.Pcover = append(job.Tool.Pcover, "--reference", r.Comparison.Reference)
	}
	second := p.blank(job)
	args := p.pcover(job, "--replay", w.file(), "--max-candidates", strconv.Itoa(mostReplayed))
	if _, err := p.measure(ctx, job, args, second); err != nil {
		return err
	}
	c := second.Comparison
	usable := slices.Contains([]result.Outcome{result.Unknown, result.Timeout, result.Memory}, second.Outcome)
	if c == nil || !usable || result.Reference(c).Tested == 0 {
		r.Replay = &engine.Comparison{Verdict: engine.Unknown, Replayed: true, Partial: true, Reason: cmp.Or(second.Detail, string(second.Outcome)), Unsound: second.Unsound()}
		return nil
	}
	if c.Partial {
		c.Reason = cmp.Or(second.Detail, string(second.Outcome)) // To pcover, each limit was an interruption.
	}
	// The search has the rest already.
	for i := range c.Invariants {
		c.Invariants[i].Definition, c.Invariants[i].SHA256 = "", ""
	}
	c.Beyond, c.Smallest, c.Depths = nil, nil, nil
	r.Replay = c
	return nil
}
