// Package campaign makes the runs of a benchmark, and stores each as it ends.
package campaign

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"runtime"
	"slices"
	"time"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/suite"
	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/process"
)

// A Plan is runs to be made. Its paths are absolute, so it means the same on
// every machine that shares the file system.
type Plan struct {
	Executable string        `json:"executable"` // pcover
	WorkDir    string        `json:"work_dir"`
	Out        string        `json:"out"`
	Limits     result.Limits `json:"limits"`
	Build      result.Build  `json:"pcover"`
	Jobs       []Job         `json:"jobs"`
	// KeepCandidates stores the markings of each comparison.
	KeepCandidates bool `json:"keep_candidates,omitempty"`
	// Until, if set, is the last time at which the first run of an instance is started.
	Until time.Time `json:"-"`
	// Whole is all that was asked for, of which Jobs may be a shard or the rest.
	Whole   result.Plan     `json:"-"`
	Planned *result.Planned `json:"planned,omitempty"`
}

// A Job is one run.
type Job struct {
	Instance suite.Instance `json:"instance"`
	Tool     tool.Tool      `json:"tool"`
	Repeat   int            `json:"repeat"`
}

// ThisBuild describes the running pcover, which is in the given file.
func ThisBuild(ctx context.Context, executable string) (result.Build, error) {
	b := result.Build{Commit: process.Commit(), Go: runtime.Version()}
	b.Z3, b.CLP = engine.SolverVersions()
	var err error
	b.SHA256, err = process.HashFile(ctx, executable)
	return b, err
}

// Add plans every tool on every instance. The tools take turns, so that a noisy
// hour affects them alike.
func (p *Plan) Add(ctx context.Context, instances []suite.Instance, tools []tool.Tool, repeats int) (err error) {
	for i := range tools {
		if tools[i].SHA256, err = hashProgram(ctx, tools[i]); err == nil {
			tools[i], err = hashOwnFiles(ctx, tools[i])
		}
		if err != nil {
			return err
		}
	}
	for i := range instances {
		if ctx.Err() != nil {
			return context.Cause(ctx)
		}
		if err = instances[i].Materialize(); err == nil {
			instances[i].Instance, err = hashInstance(ctx, instances[i])
		}
		if err != nil {
			return err
		}
	}
	for repeat := range repeats {
		for _, instance := range instances {
			for _, t := range tools {
				p.Jobs = append(p.Jobs, Job{instance, t, repeat + 1})
			}
		}
	}
	return nil
}

// Interleave puts the jobs in the order that suite.InTurns gives their instances.
func (p *Plan) Interleave(seed uint64) {
	var instances []suite.Instance
	for _, job := range p.Jobs {
		instances = append(instances, job.Instance)
	}
	positions := suite.InTurns(instances, seed)
	slices.SortStableFunc(p.Jobs, func(a, b Job) int { return positions[a.Instance.ID()] - positions[b.Instance.ID()] })
}

// blank returns the run of a job, before it is made.
func (p *Plan) blank(job Job) *result.Run {
	return &result.Run{Instance: job.Instance.Instance, Tool: job.Tool, Repeat: job.Repeat, Limits: p.Limits, Build: p.Build, Planned: p.Planned}
}

// Split returns the stored runs that the plan asks for, and the plan for the
// rest. It refuses stored runs with other settings.
func (p *Plan) Split(ctx context.Context, stored []*result.Run) (done []*result.Run, rest *Plan, err error) {
	var settings result.Settings
	byKey := map[result.Key]*result.Run{}
	for _, r := range stored {
		byKey[r.Key()], _ = r, settings.Admit(r) // Loading has compared these.
	}
	left := *p
	left.Jobs = nil
	for _, job := range p.Jobs {
		r := p.blank(job)
		err := settings.Admit(r)
		if old := byKey[r.Key()]; err == nil && old != nil && len(old.Twins) > 0 {
			if _, now, _ := hashTwins(ctx, job); !maps.Equal(now, old.Twins) {
				err = cmp.Or(context.Cause(ctx), fmt.Errorf("a twin of %s has changed", r.ID()))
			}
		}
		if err != nil {
			return nil, nil, err
		}
		if byKey[r.Key()] != nil {
			done = append(done, byKey[r.Key()])
		} else {
			left.Jobs = append(left.Jobs, job)
		}
	}
	return done, &left, nil
}

// LongestRun returns the most seconds of wall time that a job can take. A comparison is
// followed by its replay, under the same limits.
func (p *Plan) LongestRun() float64 {
	if slices.ContainsFunc(p.Jobs, func(job Job) bool { return job.Tool.Compares() }) {
		return 2 * p.Limits.Wall
	}
	return p.Limits.Wall
}
