// Package view holds an author's choices for a report: what it shows, in which order,
// by which names, and for what kind of page. docs/reports.md specifies the file.
package view

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/pcover/pcover/bench/internal/jsonfile"
	"github.com/pcover/pcover/internal/system/table"
	"github.com/pcover/pcover/internal/system/text"
)

const version = 1

// A View is those choices. The zero value shows everything, for LNCS.
type View struct {
	Version int    `json:"version"`
	Style   string `json:"style"`
	Width   string `json:"width"`  // of a figure
	Titles  *bool  `json:"titles"` // on figures; they have them by default
	// Figures is "pgfplots" or "pdf": how LaTeX gets them.
	Figures string `json:"figures"`

	// These choose, and give the order. An entry of Instances may be a folder.
	Tools      []string `json:"tools"`
	Invariants []string `json:"invariants"`
	Instances  []string `json:"instances"`
	// Include and Exclude are regular expressions on "suite/instance".
	Include string `json:"include"`
	Exclude string `json:"exclude"`

	// Sample says that the instances which have no runs were left out on purpose.
	Sample bool `json:"sample"`

	// Names are shown in place of those in the results. TeX is for LaTeX, as it is.
	Names map[string]string `json:"names"`
	TeX   map[string]string `json:"tex"`
	// Scatter lists pairs of tools: that of the y axis, and that of the x axis. A third
	// name is a counter, to plot in place of the time.
	Scatter [][]string `json:"scatter"`

	// By is "family" for tables that have rows for each family.
	By string `json:"by"`
	// Family is a regular expression that takes the name of a family from "suite/instance".
	Family string `json:"family"`
	// Columns lists, by the name of a table, the columns that people see.
	Columns map[string][]string `json:"columns"`

	// Scaling gives instances a size: "places", "transitions", or a regular expression that takes it from the name.
	Scaling string `json:"scaling"`
	// Measure is what the figures of scaling and of a sweep plot: "time", or a counter.
	Measure string `json:"measure"`
	// PrecisionAxis is "linear", or "tail" for one that widens towards 100%.
	PrecisionAxis string `json:"precision_axis"`
	// Panels names the figures of the float "evaluation".
	Panels []string `json:"panels"`
}

// Load reads a view from a file.
func Load(ctx context.Context, path string) (View, error) {
	var v View
	content, err := text.ReadFile(ctx, path)
	if err == nil {
		err = jsonfile.Decode(path, content, version, &v)
	}
	if err != nil {
		return v, err
	}
	if field, err := v.fault(); err != nil {
		return v, fmt.Errorf("%s: %w", jsonfile.Where(path, content, field...), err)
	}
	return v, nil
}

// Validate reports what is wrong with a view, whatever the results.
func (v View) Validate() error {
	_, err := v.fault()
	return err
}

// fault returns the first fault, and the path to its value in a file.
func (v View) fault() (field []string, err error) {
	if _, _, err := (View{Style: v.Style}).Page(); err != nil {
		return []string{"style"}, err
	}
	if _, _, err := v.Page(); err != nil {
		return []string{"width"}, err
	}
	for _, choice := range []struct {
		field, what, value string
		allowed            []string
	}{
		{"figures", "form of figures", v.Figures, []string{"pgfplots", "pdf"}},
		{"by", "grouping", v.By, []string{"family"}},
		{"measure", "measure", v.Measure, measures()},
		{"precision_axis", "axis", v.PrecisionAxis, []string{"linear", "tail"}},
	} {
		if choice.value != "" && !slices.Contains(choice.allowed, choice.value) {
			return []string{choice.field}, fmt.Errorf("unknown %s %q: choose %s", choice.what, choice.value, strings.Join(choice.allowed, " or "))
		}
	}
	for _, pattern := range [][2]string{{"include", v.Include}, {"exclude", v.Exclude}, {"family", v.Family}, {"scaling", v.Scaling}} {
		if _, err := regexp.Compile(pattern[1]); err != nil {
			return []string{pattern[0]}, err
		}
	}
	for name, headings := range v.Columns {
		if len(headings) == 0 {
			return []string{"columns", name}, fmt.Errorf("the table %s needs a column", name)
		}
	}
	if len(v.Panels) > 26 {
		return []string{"panels"}, fmt.Errorf("the %d panels are more than there are letters", len(v.Panels))
	}
	for i, scatter := range v.Scatter {
		if err := validateScatter(scatter); err != nil {
			return []string{"scatter", strconv.Itoa(i)}, err
		}
	}
	return nil, nil
}

// IncludesPDF reports whether LaTeX is to include the figures as PDF files. That is the
// default for ACM, whose production system does not list pgfplots and TikZ as accepted.
func (v View) IncludesPDF() bool {
	return v.Figures == "pdf" || v.Figures == "" && strings.EqualFold(v.Style, "acm")
}

// A Style is the page of a publisher's class.
type Style struct {
	table.Page
	Name string
	// Abreast is how many panels stand side by side across the text.
	Abreast int
}

// Styles returns them all, the default first. acm has the measures of sigconf.
func Styles() []Style {
	return []Style{
		{table.Page{Column: 347, Text: 347}, "lncs", 2},
		{table.Page{Column: 398, Text: 398}, "lipics", 2},
		{table.Page{Column: 241, Text: 506}, "acm", 3},
		{table.Page{Column: 252, Text: 516}, "ieee", 3},
	}
}

// Panel returns the width of a figure that stands beside others, with a gap.
func (s Style) Panel() float64 { return math.Floor(s.Text/float64(s.Abreast) - 4) }

// Page returns the style, and the width of a figure in points. By default that is half
// the text, or a whole column where there are two.
func (v View) Page() (style Style, width float64, err error) {
	i := slices.IndexFunc(Styles(), func(s Style) bool { return s.Name == cmp.Or(strings.ToLower(v.Style), "lncs") })
	if i < 0 {
		return style, 0, fmt.Errorf("unknown style %q: choose lncs, lipics, acm or ieee", v.Style)
	}
	if style = Styles()[i]; v.Width == "" && style.Column < style.Text {
		return style, style.Column, nil
	} else if v.Width == "" {
		return style, style.Panel(), nil
	}
	units := map[string]float64{
		"pt": 1, "mm": 2.84528, "cm": 28.4528, "in": 72.27, `\textwidth`: style.Text, `\linewidth`: style.Column, `\columnwidth`: style.Column,
	}
	unit := strings.TrimLeft(v.Width, "0123456789. ")
	n, err := strconv.ParseFloat(cmp.Or(strings.TrimSpace(strings.TrimSuffix(v.Width, unit)), "1"), 64)
	if width = n * units[unit]; err != nil || width < 99 || width > 854 {
		return style, 0, fmt.Errorf(`the width %q is not from 3.5cm to 30cm: give it in cm, mm, in, pt or \textwidth`, v.Width)
	}
	return style, width, nil
}

// Selects returns a test for the instances that the view shows. It also gives their
// place in the order. The view must be valid.
func (v View) Selects() func(id string) (rank int, shown bool) {
	include, exclude := regexp.MustCompile(v.Include), regexp.MustCompile(v.Exclude)
	ranks := map[string]int{}
	for i, entry := range slices.Backward(v.Instances) {
		ranks[strings.TrimSuffix(entry, "/")] = i + 1
	}
	return func(id string) (rank int, shown bool) {
		for _, name := range Spellings(id) {
			rank = cmp.Or(rank, ranks[name])
		}
		return rank, (rank > 0 || len(ranks) == 0) && include.MatchString(id) && (v.Exclude == "" || !exclude.MatchString(id))
	}
}

// Spellings returns what may stand for an instance: its ID and each of its folders,
// with the suite and without, the longest first.
func Spellings(id string) []string {
	var names []string
	for end := len(id); end > 0; end = strings.LastIndexByte(id[:end], '/') {
		names = append(names, id[:end])
		if _, below, found := strings.Cut(id[:end], "/"); found {
			names = append(names, below)
		}
	}
	return names
}
