package suite

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/cover/engine"
)

// A condition is on the run of one tool in an earlier campaign. It is written as
// TOOL.QUANTITY, a relation and a value: "icover.tested>=100".
type condition struct {
	tool, quantity, relation string
	word                     string  // the value of an outcome or a verdict
	number                   float64 // that of any other quantity
}

func parseCondition(text string) (condition, error) {
	parts := regexp.MustCompile(`^\s*(.+)\.([a-z]+)\s*(>=|<=|!=|=|<|>)\s*([^\s=<>]+)\s*$`).FindStringSubmatch(text)
	if parts == nil {
		return condition{}, optionsf("give a condition such as icover.tested>=100, and not %q", text)
	}
	c := condition{tool: parts[1], quantity: parts[2], relation: parts[3], word: parts[4]}
	if words := wordsOf(c.quantity); words != nil {
		if !slices.Contains(words, c.word) || c.relation != "=" && c.relation != "!=" {
			return c, optionsf("in %q, the %s is = or != one of %s", text, c.quantity, strings.Join(words, ", "))
		}
		return c, nil
	}
	known := numbersOf(&result.Run{Check: &engine.Result{}})
	if _, found := known[c.quantity]; !found {
		return c, optionsf("in %q, the quantity is unknown; choose from outcome, verdict, %s", text, strings.Join(slices.Sorted(maps.Keys(known)), ", "))
	}
	var err error
	if c.number, err = strconv.ParseFloat(c.word, 64); err != nil || math.IsNaN(c.number) {
		return c, optionsf("in %q, %s is not a number", text, c.word)
	}
	return c, nil
}

// wordsOf returns the values of a quantity, or nil if it is a number.
func wordsOf(quantity string) []string {
	switch quantity {
	case "outcome":
		return []string{"solved", "wrong", "timeout", "memory", "crash", "error", "unknown", "skipped"}
	case "verdict":
		return []string{"coverable", "uncoverable", "unknown"}
	}
	return nil
}

// numbersOf returns what the run has measured. A comparison has the counts of its reference.
func numbersOf(r *result.Run) map[string]float64 {
	numbers := map[string]float64{"cpu": r.CPU, "wall": r.Wall}
	if c := r.Check; c != nil {
		counts := map[string]int64{
			"rounds": c.Counters.Rounds, "generated": c.Counters.Generated, "tested": c.Counters.Tested, "pruned": c.Counters.Pruned,
			"basis": c.Counters.Basis, "places": int64(c.Size.Places), "transitions": int64(c.Size.Transitions),
		}
		for name, count := range counts {
			numbers[name] = float64(count)
		}
	}
	if r.Comparison != nil {
		reference := result.Reference(r.Comparison)
		numbers["tested"], numbers["pruned"] = float64(reference.Tested), float64(reference.Pruned)
	}
	return numbers
}

// holds is not known if the run has not measured the quantity.
func (c condition) holds(r *result.Run) (holds, known bool) {
	var order int
	switch c.quantity {
	case "outcome":
		order = strings.Compare(string(r.Outcome), c.word)
	case "verdict":
		order = strings.Compare(string(cmp.Or(r.Verdict, engine.Unknown)), c.word)
	default:
		number, measured := numbersOf(r)[c.quantity]
		if !measured {
			return false, false
		}
		order = cmp.Compare(number, c.number)
	}
	switch {
	case order < 0:
		return slices.Contains([]string{"<", "<=", "!="}, c.relation), true
	case order > 0:
		return slices.Contains([]string{">", ">=", "!="}, c.relation), true
	}
	return slices.Contains([]string{"<=", "=", ">="}, c.relation), true
}

// where keeps the instances whose first runs in the earlier campaign meet every condition.
func where(ctx context.Context, instances []Instance, s result.Selection, messages io.Writer) ([]Instance, error) {
	if len(s.Where) == 0 || s.Earlier == "" {
		return nil, optionsf("a condition and the earlier campaign go together: give both --where and --earlier")
	}
	earlier, err := result.Load(ctx, s.Earlier)
	if err != nil {
		return nil, err
	}
	runs, tools := map[result.Key]*result.Run{}, map[string]bool{}
	for _, r := range earlier.Runs {
		runs[r.Key()], tools[r.Tool.Name] = r, true
	}
	for _, text := range s.Where {
		c, err := parseCondition(text)
		if err != nil {
			return nil, err
		}
		if !tools[c.tool] {
			return nil, optionsf("%s has no tool %q; it has %s", s.Earlier, c.tool, strings.Join(slices.Sorted(maps.Keys(tools)), ", "))
		}
		var unknown int
		if instances, unknown = c.keep(instances, runs); unknown > 0 {
			fmt.Fprintf(messages, "Note: %s lacks %s.%s for %d of the instances, which are left out.\n", s.Earlier, c.tool, c.quantity, unknown)
		}
	}
	return instances, nil
}

// keep returns the instances that meet the condition, and counts those of which that is not known.
func (c condition) keep(instances []Instance, runs map[result.Key]*result.Run) (kept []Instance, unknown int) {
	for _, i := range instances {
		holds, known := false, false
		if r := runs[result.Key{Instance: i.ID(), Tool: c.tool, Repeat: 1}]; r != nil {
			holds, known = c.holds(r)
		}
		if holds {
			kept = append(kept, i)
		} else if !known {
			unknown++
		}
	}
	return kept, unknown
}
