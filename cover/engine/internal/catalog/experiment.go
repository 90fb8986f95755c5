package catalog

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/pcover/pcover/cover/engine/internal/lab"
	"github.com/pcover/pcover/cover/engine/internal/pipeline"
)

// A Comparison names the parts of an experiment. What is nil or "" has a default.
type Comparison struct {
	Invariants, Reductions []string
	Reference              string
	Published              bool
	Sample                 lab.Sample
	Registry
}

// Experiment looks the parts up.
func (c Comparison) Experiment() (e lab.Experiment, err error) {
	defaults := []string{"is", "ic"}
	if c.Published {
		// The original steers by integer firing counts, after sign analysis.
		defaults = []string{"is", "ic-int"}
		if cmp.Or(c.Reference, "ic-int") != "ic-int" {
			return e, fmt.Errorf("%w: the published measure is steered by ic-int", ErrOptions)
		}
		c.Reference = "ic-int"
		if c.Reductions == nil {
			c.Reductions = []string{"sign"}
		}
		tests, _ := c.Each([]string{"ic", "ic-int"}) // They are built in.
		e.Published = &lab.FirstTest{ForFew: tests[0], ForMany: tests[1]}
	}
	if len(c.Invariants) == 0 {
		c.Invariants = defaults
	}
	listed, err := c.Each(c.Invariants)
	if i := slices.IndexFunc(listed, func(inv pipeline.Invariant) bool { return inv.Steers }); i >= 0 {
		c.Reference = cmp.Or(c.Reference, listed[i].Name)
	}
	last := len(c.Invariants) - 1
	if c.Sample.Size > 0 && err == nil && listed[last].Exact && last > 0 {
		last--
	}
	c.Reference = cmp.Or(c.Reference, c.Invariants[last])
	all := append(slices.Clip(c.Invariants), c.Reference)
	var names []string
	for _, name := range append(all, c.Unused(slices.Concat(all, c.Reductions))...) {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	if err = cmp.Or(c.Validate(), err); err == nil {
		e.Invariants, err = c.Each(names)
	}
	if err == nil {
		e.Reductions, err = c.Each(c.Reductions)
	}
	e.Reference, e.Judge = slices.Index(names, c.Reference), c.Judge()
	if e.Exact() >= 0 && c.Sample.Size > 0 {
		e.Sample = c.Sample
	}
	return e, cmp.Or(err, c.checkSample(e), c.Admit(slices.Concat(e.Invariants, e.Reductions)...))
}

func (c Comparison) checkSample(e lab.Experiment) error {
	switch {
	case c.Sample.Size < 0:
		return fmt.Errorf("%w: the size of a sample must be a positive number", ErrOptions)
	case e.Sample.Size > 0 && c.Published:
		return fmt.Errorf("%w: the published measure takes no sample", ErrOptions)
	case e.Sample.Size > 0 && e.Reference == e.Exact():
		return fmt.Errorf("%w: exact cannot steer the search if it judges only a sample; choose another reference", ErrOptions)
	}
	return nil
}
