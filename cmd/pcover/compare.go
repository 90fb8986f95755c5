package main

import (
	"errors"
	"slices"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/cmd/pcover/internal/manual"
	"github.com/pcover/pcover/cmd/pcover/internal/present"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/nets/netfiles"
	"github.com/pcover/pcover/internal/system/limit"
)

func compareCommand() *cli.Command {
	const search = "Search"
	return &cli.Command{
		Name: "compare", Usage: "compare what invariants prune in one search", ArgsUsage: "FILE|DIR...",
		Description: "The reference steers the paper's search, and every candidate is put to every invariant.\n" +
			"The limits are for each file.\n\n" + manual.Parts("invariant"),
		Flags: slices.Concat(questionFlags(), limitFlags(), []cli.Flag{
			&cli.StringSliceFlag{Category: search, Name: "invariants", DefaultText: "is,ic", Usage: "compare this `LIST` of invariants"},
			&cli.StringFlag{Category: search, Name: "reference", DefaultText: "ic if listed, else the last", Usage: "steer by this `INVARIANT`"},
			&cli.StringSliceFlag{Category: search, Name: "reductions", Usage: "first drop the transitions that this `LIST` of invariants shows dead, such as sign"},
			unthrottledFlag(), jsonFlag(),
			&cli.BoolFlag{Name: "rounds", Usage: "give the counts of each round too"},
			&cli.IntFlag{Name: "differences", Value: 10, Usage: "list at most `N` markings on which the invariants differ"},
		}),
		Action: compare,
	}
}

func compare(c *cli.Context) error {
	opts := engine.CompareOptions{
		Invariants: list(c, "invariants"), Reference: c.String("reference"), Reductions: list(c, "reductions"),
		Unthrottled: c.Bool("unthrottled"), Differences: c.Int("differences"),
	}
	if err := errors.Join(arguments(c, 1, -1), opts.Validate()); err != nil {
		return err
	}
	files, err := netfiles.Expand(c.Args().Slice())
	if err != nil {
		return err
	}
	all := present.Comparisons{Version: present.Version, Comparisons: []present.Comparison{}}
	partial := false
	// One bad file does not cost the results of the others.
	for i := 0; i < len(files) && c.Err() == nil; i++ {
		one, failure := compareFile(c, files[i], opts)
		if failure == nil && !c.Bool("json") {
			failure = one.Write(c.App.Writer)
		}
		if err = errors.Join(err, failure); failure == nil {
			all.Comparisons, partial = append(all.Comparisons, one), partial || one.Partial
		}
	}
	if c.Bool("json") {
		err = errors.Join(err, present.JSON(c.App.Writer, all))
	}
	if err == nil && (partial || len(all.Comparisons) < len(files)) {
		return errUnknown
	}
	return err
}

func compareFile(c *cli.Context, file string, opts engine.CompareOptions) (present.Comparison, error) {
	ctx, release := limited(c)
	defer release()
	one := present.Comparison{File: file}
	p, err := readQuestion(ctx, c, file)
	if limit.Reached(err) {
		one.Verdict, one.Partial, one.Reason = engine.Unknown, true, limit.Cause(err)
		return one, nil
	} else if err != nil {
		return one, err
	}
	var wipe func()
	opts.Progress, wipe = present.Progress(c.App.ErrWriter)
	defer wipe()
	if one.Comparison, err = engine.Compare(ctx, p, opts); !c.Bool("rounds") {
		one.Rounds = nil
	}
	return one, err
}
