package report

import (
	"fmt"
	"strings"
	"unicode"

	"github.com/pcover/pcover/internal/system/table"
)

// macros defines a LaTeX command for each headline number.
func (d *Data) macros() string {
	var out strings.Builder
	defined := map[string]bool{}
	define := func(name, of string, value any, meaning string) {
		for name = "pcover" + name + macroName(of); defined[name]; {
			name += "X"
		}
		defined[name] = true
		if cell, ok := value.(table.Cell); ok {
			value = cell.Text
		}
		fmt.Fprintf(&out, "\\newcommand{\\%s}{%s}%% %s\n", name, table.LaTeX(fmt.Sprint(value)), meaning)
	}
	for _, warning := range d.Warnings {
		fmt.Fprintf(&out, "%% Warning: %s\n", table.LaTeX(warning))
	}
	common := d.decidedBy(d.solvers...)
	define("Instances", "", len(d.instances), "in all")
	define("Common", "", len(common), "instances that every tool decides")
	for _, c := range d.solvers {
		n := c.tally(d.instances)
		define("Limit", c.name, c.limit, "seconds of CPU time")
		define("Decided", c.name, n.decided(), "instances")
		define("Coverable", c.name, n.coverable, "of the decided")
		define("Uncoverable", c.name, n.uncoverable, "of the decided")
		define("Proved", c.name, n.proved, "of the decided, with a checked proof")
		define("Timeouts", c.name, n.timeout, "instances")
		define("TimeCommon", c.name, table.Number(c.total(common).median), "seconds on the common instances, so without timeouts")
		define("TimeAll", c.name, table.Number(c.total(d.instances).median), "seconds, with the limit for each instance not decided")
	}
	for _, c := range d.comparers[:min(1, len(d.comparers))] {
		names, reference := d.invariants(c)
		define("Partial", "", len(d.shares(c, reference, true)), "comparisons cut short by a limit")
		define("WithRatio", "", poolOf(d.shares(c, reference, false)).defined, "complete comparisons in which the reference prunes")
		for _, name := range names {
			p := poolOf(d.shares(c, name, false))
			define("Perfect", name, p.perfect, "of those, with a ratio of 100 per cent")
			define("Ratio", name, table.Percent(p.Shared, p.reference), "pooled over the complete comparisons")
		}
	}
	if c := d.signReducer(); c != nil {
		define("LeastPlacesLeft", "", d.remainders(c, places)[0].percent(), "by sign analysis")
		if r := d.remainders(c, transitions); len(r) > 0 {
			define("LeastTransitionsLeft", "", r[0].percent(), "by sign analysis")
			define("KeepAllTransitions", "", whole(r), "nets")
		}
	}
	return out.String()
}

// macroName turns "qcover-pp2" into "QcoverPpTwo", as TeX allows only letters.
func macroName(s string) string {
	var name strings.Builder
	capital := true
	for _, r := range s {
		isLetter := r < unicode.MaxASCII && unicode.IsLetter(r)
		switch {
		case r >= '0' && r <= '9':
			name.WriteString(strings.Fields("Zero One Two Three Four Five Six Seven Eight Nine")[r-'0'])
		case isLetter && capital:
			name.WriteRune(unicode.ToUpper(r))
		case isLetter:
			name.WriteRune(r)
		}
		capital = !isLetter
	}
	return name.String()
}
