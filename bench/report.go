package bench

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/document"
	"github.com/pcover/pcover/bench/internal/pack"
	"github.com/pcover/pcover/bench/internal/report"
	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/view"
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
	// Format is "text", which is the default, "markdown", "csv", "latex" or "tabular".
	Format string

	// View, if set, is a file with the choices below. Those that are set here replace its own.
	View string
	// Style is "lncs", which is the default, "lipics", "acm" or "ieee". Width is that of
	// a figure, such as "6cm".
	Style, Width string
	NoTitles     bool
	// Figures says how LaTeX gets them: "pgfplots", or "pdf", which is the default for "acm".
	Figures string
	// These choose what is shown, and give its order. An instance may be a folder.
	Tools, Invariants, Instances []string
	// Include and Exclude are regular expressions on "suite/instance".
	Include, Exclude string
	// Names are shown in place of those of tools, invariants, instances and folders.
	Names map[string]string
	// Scatter lists pairs of tools to plot: that of the y axis, and that of the x axis. A third
	// name, such as "tested", is a counter to plot in place of the time.
	Scatter [][]string
	// Sample says that the planned instances which have no runs, such as those of other shards,
	// were left out on purpose. The report then calls itself a sample, and not incomplete.
	Sample bool

	// By is "family" for tables that have rows for each family. Family, if set, is a regular
	// expression that takes the name of a family from "suite/instance".
	By, Family string
	// Columns lists, by the name of a table, the columns to show.
	Columns map[string][]string
	// Scaling gives instances a size: "places", "transitions", or a regular expression that takes
	// it from the name. Measure is what is plotted against that: "time", or a counter.
	Scaling, Measure string
	// PrecisionAxis is "linear", which is the default, or "tail".
	PrecisionAxis string
	// Panels names the figures of the float "evaluation". The default is the paper's six.
	Panels []string

	// Brief prints only the summary, and the path of the page if there is one.
	Brief bool

	// Messages is told where the files are. It may be nil.
	Messages io.Writer
}

func tableFormat(format string) (string, error) {
	if !slices.Contains([]string{"", "text", "markdown", "csv", "latex", "tabular"}, format) {
		return "", optionsf("unknown format %q: choose text, markdown, csv, latex or tabular", format)
	}
	return cmp.Or(format, "text"), nil
}

func (r Report) view(ctx context.Context) (v view.View, err error) {
	if r.View != "" {
		if v, err = view.Load(ctx, r.View); err != nil {
			return v, err
		}
	}
	v.Style, v.Width = cmp.Or(r.Style, v.Style), cmp.Or(r.Width, v.Width)
	v.Figures = cmp.Or(r.Figures, v.Figures)
	v.Include, v.Exclude = cmp.Or(r.Include, v.Include), cmp.Or(r.Exclude, v.Exclude)
	v.Tools, v.Invariants = either(r.Tools, v.Tools), either(r.Invariants, v.Invariants)
	v.Instances, v.Scatter = either(r.Instances, v.Instances), either(r.Scatter, v.Scatter)
	v.By, v.Family = cmp.Or(r.By, v.By), cmp.Or(r.Family, v.Family)
	v.Scaling, v.Measure = cmp.Or(r.Scaling, v.Scaling), cmp.Or(r.Measure, v.Measure)
	v.PrecisionAxis, v.Panels = cmp.Or(r.PrecisionAxis, v.PrecisionAxis), either(r.Panels, v.Panels)
	if len(r.Columns) > 0 {
		v.Columns = r.Columns
	}
	v.Sample = v.Sample || r.Sample
	if r.NoTitles {
		v.Titles = new(false)
	}
	names := map[string]string{}
	maps.Copy(names, v.Names)
	for id, name := range r.Names {
		names[id] = name
		delete(v.TeX, id)
	}
	v.Names = names
	if err := v.Validate(); err != nil {
		return v, optionsf("%w", err)
	}
	return v, nil
}

func either[T any](first, second []T) []T {
	if len(first) > 0 {
		return first
	}
	return second
}

// Write prints the tables, and writes the folder. It then fails if a verdict in
// the results is wrong.
func (r Report) Write(ctx context.Context, w io.Writer) error {
	format, err := tableFormat(r.Format)
	if err != nil {
		return err
	}
	if r.Brief && (len(r.Tables) > 0 || format != "text") {
		return optionsf("a brief report is the summary as text; for another format, ask for the table summary")
	}
	v, err := r.view(ctx)
	if err != nil {
		return err
	}
	sources := make([]result.Source, len(r.Sources))
	for i, path := range r.Sources {
		if sources[i], err = result.Load(ctx, path); err != nil {
			return err
		}
	}
	data, err := report.Merge(sources, v)
	var whole *document.Report
	if err == nil {
		whole, err = data.Report(ctx)
	}
	if errors.Is(err, report.ErrView) {
		return optionsf("%w", err)
	} else if err != nil {
		return fmt.Errorf("%s: %w", strings.Join(r.Sources, ", "), err)
	}
	if err := r.publish(ctx, w, whole, format); err != nil {
		return err
	}
	messages := cmp.Or(r.Messages, io.Discard)
	if format != "text" && format != "markdown" { // The others have no room for notes.
		for _, warning := range data.Warnings() {
			fmt.Fprintln(messages, table.Printable(warning))
		}
	}
	if len(data.Wrong) > 0 {
		return fmt.Errorf("%w: %s", ErrWrongVerdict, table.Printable(strings.Join(data.Wrong, "; ")))
	}
	return nil
}

// publish writes the folder, and prints the tables.
func (r Report) publish(ctx context.Context, w io.Writer, whole *document.Report, format string) error {
	page := filepath.Join(r.Out, "index.html")
	if r.Out != "" {
		if err := whole.Write(ctx, r.Out); err != nil {
			return err
		}
	}
	if !r.Brief {
		if r.Out != "" {
			fmt.Fprintf(cmp.Or(r.Messages, io.Discard), "The tables and figures are in %s; open %s\n", r.Out, page)
		}
		return whole.Print(w, format, r.Tables)
	}
	err := whole.Print(w, format, []string{"summary"})
	if err == nil && r.Out != "" {
		_, err = fmt.Fprintf(w, "For the tables and the figures, open %s\n", page)
	}
	return err
}

// A Diff compares two campaigns, given as the Sources of a Report are.
type Diff struct {
	Old, New string
	// A run is slower if its time grew by more than Factor and more than Seconds.
	Factor, Seconds float64
	Format          string // as for a Report
	// Redone also fails unless New has made the runs of Old again. A run may now pass a limit.
	Redone bool
}

// Write lists changed verdicts, changed pruning and slowdowns. It then fails if a verdict has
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
	switch page := view.Styles()[0].Page; {
	case len(changes.Rows) == 0 && format == "text":
		for _, note := range changes.Remarks() {
			_, err = fmt.Fprintln(w, table.Wrap(note.String(), table.LineWidth))
		}
	case format == "latex":
		_, err = io.WriteString(w, changes.Float(page))
	case format == "tabular":
		_, err = io.WriteString(w, changes.Tabular(page))
	default:
		err = changes.Write(w, format)
	}
	if err == nil && flipped > 0 {
		err = fmt.Errorf("%w: the two contradict each other on %d instances", ErrWrongVerdict, flipped)
	}
	if err == nil && d.Redone {
		err = pack.Redone(older, newer)
	}
	return err
}
