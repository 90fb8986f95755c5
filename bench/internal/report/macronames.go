package report

import (
	"crypto/sha256"
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/internal/system/table"
)

// A paper uses a macro long after the report was made, so a name must never pass from one tool
// to another. Names are therefore found from all the results, whatever the view shows. If two
// tools would share a name, neither gets it, and LaTeX says that it is undefined.

// A subject is what a number is about. The comment beside a macro names all of it.
type subject struct {
	invariant, tool, suite string
	// The name of the macro has the invariant, and the rest only where that is needed.
	hidesTool, namesSuite bool
}

// subjectOf returns an invariant in a comparison, or with "" the comparison itself. The tool's
// name is left out for the two standard tools, and for a user's that has no rival.
func subjectOf(d *Data, m comparison, invariant string) subject {
	isRival := func(c *toolRuns) bool {
		other := comparisonOf(d, c)
		return c != m.tool && len(other.all) > 0 && other.published == m.published && (invariant == "" || slices.Contains(other.all, invariant))
	}
	isStandard := m.tool.name == tool.Compare || m.tool.name == "compare-published"
	return subject{invariant: invariant, tool: m.tool.name,
		hidesTool: isStandard || !strings.HasPrefix(m.tool.name, tool.SteeredBy) && !slices.ContainsFunc(d.unviewed, isRival)}
}

// subjectOfAll returns an invariant on all the workloads of an experiment.
func subjectOfAll(d *Data, e experiment, invariant string) subject {
	s := subjectOf(d, e.workloads[0], invariant)
	if strings.HasPrefix(s.tool, tool.SteeredBy) && !strings.Contains(s.tool, "@") {
		var names []string
		for _, m := range e.workloads {
			names = append(names, m.tool.name)
		}
		s.tool, s.hidesTool = strings.Join(names, ", "), true
	}
	return s
}

type macro struct {
	name string
	subject
	value, meaning string
}

// A macroFile defines a LaTeX command for each headline number.
type macroFile struct {
	tools, invariants, suites []string // all that the results have
	macros                    []macro
}

func newMacroFile(d *Data) *macroFile {
	f := &macroFile{tools: []string{virtualBest}}
	for _, c := range d.unviewed {
		f.tools, f.invariants = append(f.tools, c.name), append(f.invariants, comparisonOf(d, c).all...)
	}
	for _, i := range slices.Concat(d.instances, d.unchosen) {
		if !slices.Contains(f.suites, i.Suite) {
			f.suites = append(f.suites, i.Suite)
		}
	}
	return f
}

func (f *macroFile) define(stem string, s subject, value any, meaning string) {
	name := "pcover" + stem + spell(s.invariant, f.invariants)
	if !s.hidesTool {
		name += spell(s.tool, f.tools)
	}
	if s.namesSuite {
		name += spell(s.suite, f.suites)
	}
	if cell, ok := value.(table.Cell); ok {
		value = cell.Text
	}
	f.macros = append(f.macros, macro{name, s, fmt.Sprint(value), meaning})
}

func (f *macroFile) write(out io.Writer) {
	uses := map[string]int{}
	for _, m := range f.macros {
		uses[m.name]++
	}
	for _, m := range f.macros {
		about := joined(", ", m.invariant, m.tool, m.suite)
		if uses[m.name] > 1 {
			m.name += hashLetters(about)
		}
		fmt.Fprintf(out, "\\newcommand{\\%s}{%s}%% %s\n", m.name, table.Words(m.value).LaTeX(), table.Printable(joined(": ", about, m.meaning)))
	}
}

// spell returns the letters for a name. They end in a hash if one of the others has the same.
func spell(name string, others []string) string {
	plain := letters(name)
	if name != "" && (plain == "" || slices.ContainsFunc(others, func(other string) bool { return other != name && letters(other) == plain })) {
		return plain + hashLetters(name)
	}
	return plain
}

func hashLetters(s string) string {
	hash, out := sha256.Sum256([]byte(s)), []byte{'X'}
	for _, b := range hash[:5] {
		out = append(out, 'a'+b%26)
	}
	return string(out)
}

// letters turns "qcover-pp2" into "QcoverPpTwo", as TeX allows only letters.
func letters(s string) string {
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
