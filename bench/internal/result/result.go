// Package result is the stored form of a benchmark run: a line of JSON that
// says everything needed to repeat it. docs/experiments.md specifies the format.
package result

import (
	"fmt"
	"path/filepath"
	"reflect"
	"time"

	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/cover/engine"
)

const (
	formatName = "pcover-result"
	// formatVersion changes only if an older reader would misread a line.
	formatVersion = 1
)

// An Outcome is how a run ended.
type Outcome string

// The outcomes.
const (
	Solved  Outcome = "solved"
	Wrong   Outcome = "wrong" // the verdict contradicts the expected one
	Timeout Outcome = "timeout"
	Memory  Outcome = "memory"
	Crash   Outcome = "crash"   // a signal, an unexpected status or an internal error
	Error   Outcome = "error"   // pcover refused the input, or a plugin failed or is unsound
	Unknown Outcome = "unknown" // the tool ended normally without a verdict
	Skipped Outcome = "skipped" // the instance lacks a twin file that the tool needs
)

// A Run is one tool on one instance, once.
type Run struct {
	Format  string `json:"format"`
	Version int    `json:"version"`

	Instance
	Tool    tool.Tool `json:"tool"`
	Repeat  int       `json:"repeat"` // from 1
	Limits  Limits    `json:"limits"`
	Build   Build     `json:"pcover"`
	Machine Machine   `json:"machine"`
	Planned *Planned  `json:"planned,omitempty"`
	// KeptFrom holds the limits that it was made under, if it is copied from an earlier campaign.
	KeptFrom *Limits `json:"kept_from,omitempty"`
	// Twins holds the hash of each twin file that the tool was given.
	Twins map[string]string `json:"twins,omitempty"`

	Started time.Time      `json:"started"`
	Outcome Outcome        `json:"outcome"`
	Verdict engine.Verdict `json:"verdict,omitempty"`
	Detail  string         `json:"detail,omitempty"`
	// Clock says which limit has ended a timeout: "cpu" or "wall".
	Clock string `json:"clock,omitempty"`
	// Blamed names, with commas, the plugins that a wrong verdict rests on, or the reduction whose witness was false.
	Blamed string `json:"blamed,omitempty"`

	ProofChecked bool    `json:"proof_checked"`
	CPU          float64 `json:"cpu_seconds"` // user plus system time
	Wall         float64 `json:"wall_seconds"`
	PeakMemory   int64   `json:"peak_bytes"`
	Log          string  `json:"log,omitempty"` // relative to the results file
	// Candidates is the file with the markings of a comparison, likewise, if they were kept.
	Candidates string `json:"candidates,omitempty"`

	Check      *engine.Result     `json:"check,omitempty"`
	Comparison *engine.Comparison `json:"comparison,omitempty"`
	Whole      *Whole             `json:"whole,omitempty"`
	// Replay times the invariants of the Comparison. It is another process, which is not in CPU.
	Replay *engine.Comparison `json:"replay,omitempty"`

	// Dir is the folder of the file that it was read from.
	Dir string `json:"-"`
}

// An Instance is a question of a suite.
type Instance struct {
	Suite  string `json:"suite"`
	Name   string `json:"instance"`
	SHA256 string `json:"sha256,omitempty"`
	// Companion is the hash of the file beside it that holds its target, if any.
	Companion string         `json:"companion_sha256,omitempty"`
	Expected  engine.Verdict `json:"expected,omitempty"`
}

// ID names the instance among those of all suites.
func (i Instance) ID() string { return i.Suite + "/" + i.Name }

// Limits hold for each run.
type Limits struct {
	CPU    float64 `json:"cpu_seconds"`
	Wall   float64 `json:"wall_seconds"`
	Memory int64   `json:"memory_bytes"`
	Cores  int     `json:"cores"` // that pcover may use
}

func (l Limits) String() string {
	return fmt.Sprintf("%g s of CPU, %g s of wall time, %d MiB, --cores %d", l.CPU, l.Wall, l.Memory>>20, l.Cores)
}

// A Build is the pcover that made a run.
type Build struct {
	Commit string `json:"commit"`
	Z3     string `json:"z3"`
	CLP    string `json:"clp"`
	Go     string `json:"go"`
	SHA256 string `json:"sha256"`
}

func (b Build) String() string {
	return fmt.Sprintf("commit %s (binary %.8s), Z3 %s, CLP %s", b.Commit, b.SHA256, b.Z3, b.CLP)
}

// A Machine is where a run took place.
type Machine struct {
	Host  string `json:"host"`
	CPU   string `json:"cpu"`
	Cores int    `json:"cores"`
	Jobs  int    `json:"jobs"` // runs at a time
}

// A Key identifies a run within a campaign.
type Key struct {
	Instance, Tool string
	Repeat         int
}

// Key returns the key of r.
func (r *Run) Key() Key { return Key{r.ID(), r.Tool.Name, r.Repeat} }

// LogPath returns where its log should be, or "". That is never outside its folder.
func (r *Run) LogPath() string { return r.path(r.Log) }

// CandidatesPath is LogPath for its candidates.
func (r *Run) CandidatesPath() string { return r.path(r.Candidates) }

func (r *Run) path(name string) string {
	if !filepath.IsLocal(name) {
		return ""
	}
	return filepath.Join(r.Dir, name)
}

// Unsound returns the invariant that the run has caught, or nil.
func (r *Run) Unsound() *engine.Unsound {
	for _, c := range []*engine.Comparison{r.Comparison, r.Replay} {
		if c != nil && c.Unsound != nil {
			return c.Unsound
		}
	}
	return nil
}

// Reference returns the record of the invariant that steered a comparison, which has tested every candidate.
func Reference(c *engine.Comparison) engine.Pruning {
	for _, inv := range c.Invariants {
		if inv.Name == c.Reference {
			return inv
		}
	}
	return engine.Pruning{}
}

// Settings notices runs that do not belong in one campaign. The zero value has
// seen none.
type Settings struct {
	first     *Run
	tools     map[string]tool.Tool
	instances map[string]Instance
}

// Admit returns an error if r differs in its settings from the runs so far.
func (s *Settings) Admit(r *Run) error {
	if s.first == nil {
		s.first, s.tools, s.instances = r, map[string]tool.Tool{}, map[string]Instance{}
	}
	knownTool, hasTool := s.tools[r.Tool.Name]
	knownInstance, hasInstance := s.instances[r.ID()]
	switch {
	case r.Limits != s.first.Limits:
		return fmt.Errorf("the limits were %v, and are now %v", s.first.Limits, r.Limits)
	case r.Build != s.first.Build:
		return fmt.Errorf("pcover was %v, and is now %v", s.first.Build, r.Build)
	case hasTool && !reflect.DeepEqual(knownTool, r.Tool):
		return fmt.Errorf("the tool %s has changed, in its definition, its program, its files or a plugin", r.Tool.Name)
	case hasInstance && knownInstance != r.Instance:
		return fmt.Errorf("the instance %s has changed, in its content or its expected verdict", r.ID())
	}
	s.tools[r.Tool.Name], s.instances[r.ID()] = r.Tool, r.Instance
	return nil
}
