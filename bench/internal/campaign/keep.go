package campaign

import (
	"context"
	"fmt"
	"os"
	"path/filepath"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/internal/system/atomicfile"
)

// Keep stores those runs of an earlier campaign that the plan asks for, and that would end
// the same way under its limits. All else must be as it was, the build of pcover included.
func (p *Plan) Keep(ctx context.Context, earlier []*result.Run, w *result.Writer) (kept int, err error) {
	var copies []*result.Run
	for _, r := range earlier {
		if r.Limits.CPU > p.Limits.CPU || r.Limits.Cores != p.Limits.Cores {
			return 0, fmt.Errorf("its limits were %v; give at least as much time, and as many cores", r.Limits)
		}
		if !p.wouldRepeat(r) {
			continue
		}
		c := *r
		c.Limits, c.Planned = p.Limits, p.Planned
		if c.KeptFrom == nil {
			c.KeptFrom = &r.Limits
		}
		copies = append(copies, &c)
	}
	wanted, _, err := p.Split(ctx, copies)
	if err != nil {
		return 0, err
	}
	for _, r := range wanted {
		r.Log, err = p.copyFile(r.LogPath(), "logs")
		if err == nil {
			r.Candidates, err = p.copyFile(r.CandidatesPath(), "candidates")
		}
		if err == nil {
			err = w.Append(r)
		}
		if err != nil {
			return 0, err
		}
	}
	return len(wanted), nil
}

// copyFile copies a file of an earlier run into a folder of this campaign, and returns its
// name there. That is "" if the file is gone, as results are often passed on without their logs.
func (p *Plan) copyFile(from, folder string) (name string, err error) {
	content, err := os.ReadFile(from)
	if err != nil {
		return "", nil //nolint:nilerr // The run counts without it.
	}
	name = folder + "/" + filepath.Base(from)
	return name, p.store(name, atomicfile.Bytes(content))
}

// wouldRepeat reports whether no limit that the plan raises has ended the run, and none that it
// lowers would have.
func (p *Plan) wouldRepeat(r *result.Run) bool {
	switch {
	case r.Outcome == result.Timeout || r.Replay != nil && r.Replay.Partial:
		return false
	case p.KeepCandidates && r.Comparison != nil && r.Candidates == "":
		return false
	case r.Outcome == result.Memory:
		return r.Limits.Memory == p.Limits.Memory
	case r.Outcome == result.Unknown && r.Tool.Whole(): // Its budget is a share of the limit.
		return false
	}
	return r.Wall <= p.Limits.Wall && r.PeakMemory <= p.Limits.Memory
}
