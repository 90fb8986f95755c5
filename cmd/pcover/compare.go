package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/cmd/pcover/internal/candidates"
	"github.com/pcover/pcover/cmd/pcover/internal/manual"
	"github.com/pcover/pcover/cmd/pcover/internal/present"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/nets/netfiles"
	"github.com/pcover/pcover/internal/system/limit"
	"github.com/pcover/pcover/petri/transfer"
)

func compareCommand() *cli.Command {
	const search = "Search"
	return &cli.Command{
		Name: "compare", Usage: "compare what invariants prune in one search", ArgsUsage: "FILE|DIR...",
		Description: "The reference steers the paper's search, and every candidate is put to every invariant.\n" +
			"The limits are for each file. The status is 1 if an invariant prunes a coverable marking.\n\n" + manual.Parts("invariant"),
		Flags: slices.Concat(questionFlags(), limitFlags(), pluginFlags(), []cli.Flag{
			&cli.StringSliceFlag{Category: search, Name: "invariants", DefaultText: "is,ic", Usage: "compare this `LIST` of invariants; a+b is their intersection"},
			&cli.StringFlag{Category: search, Name: "reference", DefaultText: "ic if listed, else the last", Usage: "steer by this `INVARIANT`"},
			&cli.StringSliceFlag{Category: search, Name: "reductions", Usage: "first drop the transitions that this `LIST` of invariants shows dead, such as sign"},
			maxCandidatesFlag(search, "end the search after `N` candidates, which gives the same counts on every machine"),
			&cli.Int64Flag{Category: search, Name: "sample", DefaultText: "all", Usage: "let exact judge a uniform sample of `N` candidates"},
			&cli.Int64Flag{Category: search, Name: "seed", Value: 1, Usage: "draw the sample by this `NUMBER`"},
			&cli.StringFlag{Category: search, Name: "replay", Usage: "make no search, but put the candidates of this `FILE` to each invariant, and time each alone"},
			&cli.BoolFlag{Category: search, Name: "published", Usage: "count as the paper did: by ic-int after sign analysis, without the targets, and again in each round"},
			&cli.GenericFlag{Category: search, Name: "budget", Value: new(duration(time.Second)), Usage: "let exact work on one marking for about this `TIME`, which is counted and not clocked"},
			unthrottledFlag(), jsonFlag(), forceFlag(),
			&cli.StringFlag{Name: "candidates", Usage: "write every candidate and each invariant's answer to `FILE`, as JSON Lines"},
			&cli.Int64Flag{Name: "candidates-at-most", Hidden: true}, // A campaign replays no more than that.
			&cli.BoolFlag{Name: "rounds", Usage: "give the counts of each round too"},
			&cli.IntFlag{Name: "differences", Value: 10, Usage: "list at most `N` markings on which the invariants differ"},
			&cli.IntFlag{Name: "smallest", DefaultText: "3 in JSON", Value: 3, Usage: "for each two invariants, list the `N` smallest markings that only one prunes"},
		}),
		Action: compare,
	}
}

func maxCandidatesFlag(category, usage string) cli.Flag {
	return &cli.Int64Flag{Category: category, Name: "max-candidates", DefaultText: "no bound", Usage: usage}
}

func maxCandidatesOf(c *cli.Context) (int64, error) {
	if c.IsSet("max-candidates") && c.Int64("max-candidates") < 1 {
		return 0, usagef("--max-candidates must be at least 1")
	}
	return c.Int64("max-candidates"), nil
}

func compareOptionsOf(c *cli.Context) (engine.CompareOptions, error) {
	own, err := pluginsOf(c)
	if err != nil {
		return engine.CompareOptions{}, err
	}
	opts := engine.CompareOptions{
		Invariants: list(c, "invariants"), Own: own.invariants, Reference: c.String("reference"), Reductions: list(c, "reductions"),
		Published: c.Bool("published"), Unthrottled: c.Bool("unthrottled"), Budget: durationOf(c, "budget"),
		Sample: c.Int64("sample"), Seed: c.Int64("seed"), Differences: c.Int("differences"),
	}
	if c.Bool("json") || c.IsSet("smallest") {
		opts.Smallest = c.Int("smallest")
	}
	switch {
	case c.IsSet("invariants") && len(opts.Invariants) == 0:
		// The library would take the empty list for its default.
		return opts, usagef("give at least one invariant")
	case c.IsSet("reference") && opts.Reference == "":
		return opts, usagef("give --reference the name of an invariant")
	case c.IsSet("sample") && opts.Sample < 1:
		return opts, usagef("--sample must be at least 1")
	}
	opts.MaxCandidates, err = maxCandidatesOf(c)
	return opts, errors.Join(err, opts.Validate())
}

// A comparer compares invariants on one file after another.
type comparer struct {
	opts  engine.CompareOptions
	files []string
	// first holds the limits of the first file, under which the stored candidates are read too.
	first        context.Context
	releaseFirst func()
	// stored is nil unless it is to be replayed. If a limit came while it was read, that is unread.
	stored *candidates.File
	unread error
}

func compare(c *cli.Context) error {
	opts, err := compareOptionsOf(c)
	if err := errors.Join(err, arguments(c, 1, -1), writable(c, c.String("candidates"))); err != nil {
		return err
	}
	m := comparer{opts: opts}
	if m.files, err = netfiles.Expand(c.Args().Slice()); err != nil {
		return err
	}
	m.first, m.releaseFirst = limited(c)
	defer m.releaseFirst()
	if c.IsSet("replay") {
		// Await, because a pipe can block for ever.
		m.stored, m.unread = limit.Await(m.first, func() (*candidates.File, error) { return candidates.Read(m.first, c.String("replay")) })
	}
	if m.unread != nil && !limit.Reached(m.unread) {
		return m.unread
	}
	if c.String("candidates") == "" {
		return m.all(c, nil)
	}
	var status error // What came before a failure is kept.
	err = save(c, c.String("candidates"), func(w io.Writer) error {
		status = m.all(c, w)
		return nil
	})
	return cmp.Or(err, status)
}

// all writes the candidates to out, unless that is nil.
func (m comparer) all(c *cli.Context, out io.Writer) error {
	all := present.Comparisons{Version: present.Version, Comparisons: []present.Comparison{}}
	cutShort := false
	var failures []error
	// One bad file does not cost the results of the others.
	for i := 0; i < len(m.files) && (i == 0 || c.Err() == nil); i++ {
		if out != nil {
			m.opts.Candidate = candidates.Writer(out, m.files[i], c.Int64("candidates-at-most"))
		}
		one, failure := m.one(c, i)
		if failure == nil && !c.Bool("json") {
			failure = one.Write(c.App.Writer)
		}
		failures = append(failures, failure)
		if failure == nil || one.Unsound != nil {
			all.Comparisons, cutShort = append(all.Comparisons, one), cutShort || one.Partial && !one.Bounded
		}
	}
	err := errors.Join(failures...)
	if c.Bool("json") {
		err = errors.Join(err, present.JSON(c.App.Writer, all))
	}
	if err == nil && (cutShort || len(all.Comparisons) < len(m.files)) {
		return errUnknown
	}
	return err
}

// one compares on the i-th file.
func (m comparer) one(c *cli.Context, i int) (present.Comparison, error) {
	ctx, release := m.first, m.releaseFirst
	if i > 0 {
		ctx, release = limited(c)
	}
	defer release()
	one := present.Comparison{File: m.files[i]}
	p, stored, err := m.read(ctx, c, one.File)
	if limit.Reached(err) {
		one.Verdict, one.Partial, one.Reason, one.Replayed = engine.Unknown, true, limit.Cause(err), c.IsSet("replay")
		return one, nil
	} else if err != nil {
		return one, err
	}
	if m.stored != nil {
		one.Comparison, err = m.replay(ctx, c, one.File, p, stored)
	} else {
		var wipe func()
		m.opts.Progress, wipe = present.Progress(c.App.ErrWriter)
		defer wipe()
		one.Comparison, err = engine.CompareTransfers(ctx, p, m.opts)
	}
	if !c.Bool("rounds") {
		one.Rounds = nil
	}
	if err != nil {
		err = fmt.Errorf("%s: %w", one.File, err)
	}
	return one, err
}

// read returns a net with its target for a search, or with its candidates for a replay.
func (m comparer) read(ctx context.Context, c *cli.Context, file string) (*transfer.Problem, []engine.Candidate, error) {
	if m.unread != nil {
		return nil, nil, m.unread
	}
	if m.stored == nil {
		p, err := readAnyQuestion(ctx, c, file)
		return p, nil, err
	}
	opts := readOptions(c)
	opts.OptionalTargets = true
	p, err := readAny(ctx, c, file, opts)
	if err != nil {
		return nil, nil, err
	}
	stored, err := m.stored.For(ctx, file, &p.Net, len(m.files) == 1)
	return p, stored, err
}

func (m comparer) replay(ctx context.Context, c *cli.Context, file string, p *transfer.Problem, stored []engine.Candidate) (engine.Comparison, error) {
	changes, write := candidates.NewChanges(stored), m.opts.Candidate
	m.opts.Candidate = func(candidate engine.Candidate) {
		changes.Add(candidate)
		if write != nil {
			write(candidate)
		}
	}
	comparison, err := engine.Replay(ctx, p, stored, m.opts)
	if changed := changes.Invariants(); len(changed) > 0 {
		note(c, fmt.Sprintf("on %s, some answers of %s are not the stored ones; are the net and --reductions the same?", file, strings.Join(changed, ", ")))
	}
	return comparison, err
}
