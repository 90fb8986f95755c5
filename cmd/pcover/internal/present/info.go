package present

import (
	"fmt"
	"strings"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/cover/invariant"
	"github.com/pcover/pcover/internal/system/table"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/transfer"
)

// Info is the answer of "pcover info".
type Info struct {
	Version int    `json:"version"`
	File    string `json:"file"`
	engine.Size
	Arcs          int   `json:"arcs"`
	LargestWeight int64 `json:"largest_weight"`
	InitialTokens int64 `json:"initial_tokens"`
	Parametric    int   `json:"parametric_places"`
	Empty         int   `json:"empty_places"` // by sign analysis
	// Transfers counts the transitions that transfer, reset or broadcast.
	Transfers int `json:"transfers,omitempty"`
}

// InfoOf measures p.
func InfoOf(file string, p *transfer.Problem) Info {
	info := Info{Version: Version, File: file, Size: engine.SizeOf(&p.Problem), InitialTokens: p.Init.Total(), Parametric: len(p.Parametric)}
	for i, t := range p.Transitions {
		if !p.Effect(i).IsPlain() {
			info.Transfers++
		}
		for _, arcs := range []petri.Marking{t.Pre, t.Post} {
			info.Arcs += len(arcs)
			for _, e := range arcs {
				info.LargestWeight = max(info.LargestWeight, e.Tokens)
			}
		}
	}
	sign := invariant.NewSign(p.Relaxed())
	for place := range p.Places {
		if sign.StaysEmpty(place) {
			info.Empty++
		}
	}
	return info
}

// Text returns the measures, and the start and the first targets of p.
func (i Info) Text(p *transfer.Problem) string {
	const shown = 5
	var out lines
	out.field("net", "%s", size(i.Size))
	out.field("arcs", "%d, of weight up to %d", i.Arcs, i.LargestWeight)
	if i.Transfers > 0 {
		out.field("moves", "%s with transfers, resets or broadcasts", count(i.Transfers, "transition"))
	}
	out.field("start", "%s; %s", count(i.InitialTokens, "token"), count(i.Parametric, "parametric place"))
	out.field("empty", "%s, by sign analysis", count(i.Empty, "place"))
	for _, target := range p.Targets[:min(shown, len(p.Targets))] {
		out.field("target", "%s", p.Describe(target, ">="))
	}
	if more := len(p.Targets) - shown; more > 0 {
		out.field("target", "and %d more", more)
	}
	return out.String()
}

// Left says what a reduction has left of a problem.
func Left(before, after engine.Size) string {
	share := func(noun string, left, all int) string {
		return fmt.Sprintf("%d of %s (%s)", left, count(all, noun), table.Percent(int64(left), int64(all)).Text)
	}
	return "left: " + strings.Join([]string{
		share("place", after.Places, before.Places),
		share("transition", after.Transitions, before.Transitions),
		share("target", after.Targets, before.Targets),
	}, ", ")
}
