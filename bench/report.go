package bench

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/report"
	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/internal/system/table"
)

// A Report presents stored results.
type Report struct {
	// Sources are folders of campaigns, results files, or logs of QCover's and
	// ICover's scripts.
	Sources []string
	// Out, if set, is a folder for every table and figure, in every format.
	Out string
	// Tables are the ones to print. The default is the summaries.
	Tables []string
	// Format is "text", which is the default, "markdown", "csv" or "latex".
	Format string
	// Messages is told where the files are. It may be nil.
	Messages io.Writer
}

func tableFormat(format string) (string, error) {
	if !slices.Contains([]string{"", "text", "markdown", "csv", "latex"}, format) {
		return "", optionsf("unknown format %q: choose text, markdown, csv or latex", format)
	}
	return cmp.Or(format, "text"), nil
}

// Write prints the tables, and writes the folder. It then fails if a verdict in
// the results is wrong.
func (r Report) Write(ctx context.Context, w io.Writer) error {
	format, err := tableFormat(r.Format)
	if err != nil {
		return err
	}
	sources := make([]result.Source, len(r.Sources))
	for i, path := range r.Sources {
		if sources[i], err = result.Load(ctx, path); err != nil {
			return err
		}
	}
	data, err := report.Merge(sources)
	if err != nil {
		return fmt.Errorf("%s: %w", strings.Join(r.Sources, ", "), err)
	}
	messages := cmp.Or(r.Messages, io.Discard)
	if r.Out != "" {
		if err := data.Write(r.Out); err != nil {
			return err
		}
		fmt.Fprintf(messages, "The tables and figures are in %s; open %s\n", r.Out, filepath.Join(r.Out, "index.html"))
	}
	if err := data.Print(w, format, r.Tables); err != nil {
		return err
	}
	if format == "csv" { // It has no room for notes.
		for _, warning := range data.Warnings {
			fmt.Fprintln(messages, table.Printable(warning))
		}
	}
	if len(data.Wrong) > 0 {
		return fmt.Errorf("%w: %s", ErrWrongVerdict, table.Printable(strings.Join(data.Wrong, "; ")))
	}
	return nil
}

// A Diff compares two campaigns, given as the Sources of a Report are.
type Diff struct {
	Old, New string
	// A run is slower if its time grew by more than Factor and more than Seconds.
	Factor, Seconds float64
	Format          string // as for a Report
}

// Write lists changed verdicts and slowdowns. It then fails if a verdict has
// turned into its opposite.
func (d Diff) Write(ctx context.Context, w io.Writer) error {
	format, err := tableFormat(d.Format)
	if err != nil {
		return err
	}
	older, err := result.Load(ctx, d.Old)
	if err != nil {
		return err
	}
	newer, err := result.Load(ctx, d.New)
	if err != nil {
		return err
	}
	changes, flipped, err := report.Diff(older, newer, d.Factor, d.Seconds)
	if err != nil {
		return err
	}
	if len(changes.Rows) == 0 && format == "text" {
		_, err = fmt.Fprintln(w, strings.Join(changes.Notes, "\n"))
	} else {
		err = changes.Write(w, format)
	}
	if err == nil && flipped > 0 {
		err = fmt.Errorf("%w: the two contradict each other on %d instances", ErrWrongVerdict, flipped)
	}
	return err
}
