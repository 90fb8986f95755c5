package report

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/nets/methods"
	"github.com/pcover/pcover/internal/system/table"
)

// A comparison is a tool that measures pruning, with its runs.
type comparison struct {
	tool *toolRuns
	// all holds its invariants, and shown those that are sound and chosen, in order.
	all, shown []string
	reference  string
	published  bool
	searches   []search
	failed     []*instance // whose runs ended without counts
	// suffix tells it from earlier comparisons by the same measure, in names of files.
	suffix string
}

// A search is the comparison on one instance.
type search struct {
	*engine.Comparison
	instance *instance
	repeats  *repeats
}

// of returns the record of an invariant.
func (s search) of(name string) engine.Pruning {
	if i := slices.IndexFunc(s.Invariants, func(p engine.Pruning) bool { return p.Name == name }); i >= 0 {
		return s.Invariants[i]
	}
	return engine.Pruning{}
}

// ofReference counts the markings that the reference prunes, among those that an invariant was asked
// about. Those are all, unless it is the ceiling and has judged a sample.
func (s search) ofReference(name string) int64 {
	if s.Sample > 0 && name == ceiling {
		return s.of(name).Shared + s.Beyond[s.Reference][name]
	}
	return s.of(s.Reference).Pruned
}

func instancesOf(searches []search) []*instance {
	return each(searches, func(s search) *instance { return s.instance })
}

// searchesBy returns those of a tool, and the instances on which its runs ended without counts.
func searchesBy(tool *toolRuns, instances []*instance) (searches []search, failed []*instance) {
	for _, i := range instances {
		if found := tool.on[i].comparison(); found != nil {
			searches = append(searches, search{found, i, tool.on[i]})
		} else if tool.on[i].attempted() {
			failed = append(failed, i)
		}
	}
	return searches, failed
}

func comparisonOf(d *Data, tool *toolRuns) comparison {
	m := comparison{tool: tool}
	m.searches, m.failed = searchesBy(tool, d.instances)
	if len(m.searches) == 0 {
		return m
	}
	first := m.searches[0]
	m.reference, m.published = first.Reference, first.Measure == "published"
	m.all = each(first.Invariants, func(p engine.Pruning) string { return p.Name })
	if m.shown = slices.Clone(d.view.Invariants); len(m.shown) == 0 {
		m.shown = slices.Clone(m.all)
	}
	isUnsound := func(name string) bool {
		return d.unsound[name] || slices.ContainsFunc(strings.Split(name, "+"), func(part string) bool { return d.unsound[part] })
	}
	// A search that was steered wrongly says nothing of the others.
	m.shown = slices.DeleteFunc(m.shown, func(name string) bool {
		return !slices.Contains(m.all, name) || isUnsound(name) || isUnsound(m.reference)
	})
	return m
}

// comparisonsOf returns those that have something to show, the published ones first.
func comparisonsOf(d *Data) []comparison {
	var published, distinct []comparison
	for _, c := range d.comparers {
		m, list := comparisonOf(d, c), &distinct
		if m.published {
			list = &published
		}
		if len(*list) > 0 {
			m.suffix = suffixOf(c, len(*list)+1)
		}
		if len(m.shown) > 0 {
			*list = append(*list, m)
		}
	}
	return append(published, distinct...)
}

// suffixOf names a comparison that is built in by its tool, as "-by-is", and another by its number.
func suffixOf(c *toolRuns, number int) string {
	if c.name == "compare-z3" || strings.HasPrefix(c.name, tool.SteeredBy) {
		return strings.TrimPrefix(slug(c.name), tool.Compare)
	}
	return fmt.Sprint("-", number)
}

// on returns the comparison on one suite.
func (m comparison) on(suite string) comparison {
	m.searches = only(m.searches, func(s search) bool { return s.instance.Suite == suite })
	return m
}

// decidedBy is "" for results from before they recorded that.
func (m comparison) decidedBy(name string) string {
	if len(m.searches) == 0 {
		return ""
	}
	return m.searches[0].of(name).DecidedBy
}

// others returns the invariants that are shown, without the reference.
func (m comparison) others() []string {
	return only(m.shown, func(name string) bool { return name != m.reference })
}

// byEnding returns the searches that are complete, those that are bounded, and those that are cut short.
func (m comparison) byEnding() [3][]search {
	return [3][]search{only(m.searches, isComplete), only(m.searches, isBounded), only(m.searches, isCutShort)}
}

func isComplete(s search) bool { return !s.Partial }
func isPartial(s search) bool  { return s.Partial }
func isBounded(s search) bool  { return s.Bounded }

// isCutShort says that a limit on time or memory has ended the search, so that its counts
// depend on the machine.
func isCutShort(s search) bool { return s.Partial && !s.Bounded }

// ending names how the search ended.
func (s search) ending() string {
	switch {
	case s.Bounded:
		return "bounded"
	case s.Partial:
		return "partial"
	}
	return "complete"
}

// measure says what is counted.
func (m comparison) measure() string {
	if m.published {
		return "ICover's measure"
	}
	return "distinct markings"
}

func (m comparison) tableName() string {
	if m.published {
		return "published"
	}
	return "pruning"
}

func (m comparison) countingNote() table.Text {
	if !m.published {
		return table.Words("Each marking is counted once, and so are the targets.")
	}
	refuted := only(m.searches, func(s search) bool { return s.FirstTest == "refuted" })
	return table.Textf("As in the original ICover, no target is counted, and a marking is counted in every round that it comes up in. "+
		"On %d of the %d instances the first test refutes the targets, so nothing is counted.", len(refuted), len(m.searches))
}

func (m comparison) definition(name string) table.Text {
	text := view.Symbols(cmp.Or(m.searches[0].of(name).Definition, "not described"))
	if method := m.decidedBy(name); method != "" {
		return table.Textf("%s; decided by: %s", text, methods.Words(method))
	}
	return text
}

// stampOf warns that runs have failed. Those are seldom a fair sample, so every total moves.
func stampOf(comparisons ...comparison) string {
	failed, all := 0, 0
	for _, m := range comparisons {
		failed, all = failed+len(m.failed), all+len(m.failed)+len(m.searches)
	}
	if failed == 0 {
		return ""
	}
	return fmt.Sprintf("FAILED: %d of %d comparisons", failed, all)
}

// doubt is what the notes must say of markings that an invariant could not decide, and of
// prunings that the solver could not confirm.
func doubt(d *Data, searches []search, names ...string) table.Text {
	var undecided, sentences []table.Text
	for _, name := range names {
		p := poolOf(searches, name)
		if p.Undecided > 0 {
			undecided = append(undecided, table.Textf("%s by %s", table.Count(p.Undecided, ""), d.view.Invariant(name)))
		}
		if p.Unconfirmed > 0 {
			sentences = append(sentences, table.Textf("Unconfirmed: %s that only %s prunes.", table.Count(p.Unconfirmed, "marking"), d.view.Invariant(name)))
		}
	}
	if len(undecided) > 0 {
		sentences = append(sentences, table.Textf("Undecided, and so kept: %s.", inWords(undecided)))
	}
	return table.Join(" ", sentences...)
}

// A pool adds up the counts of one invariant.
type pool struct {
	engine.Pruning
	reference        int64 // markings that the reference pruned
	defined, perfect int64 // instances with a ratio, and with one of 100%
}

func poolOf(searches []search, name string) pool {
	var sum pool
	for _, s := range searches {
		p, reference := s.of(name), s.ofReference(name)
		sum.Tested, sum.Pruned, sum.Shared, sum.reference = sum.Tested+p.Tested, sum.Pruned+p.Pruned, sum.Shared+p.Shared, sum.reference+reference
		sum.Undecided, sum.Unconfirmed = sum.Undecided+p.Undecided, sum.Unconfirmed+p.Unconfirmed
		if reference > 0 {
			sum.defined++
		}
		if reference > 0 && p.Shared == reference {
			sum.perfect++
		}
	}
	return sum
}

func (p pool) ratio() table.Cell { return table.Percent(p.Shared, p.reference) }

// beyond counts the markings that a prunes and b does not.
func beyond(searches []search, a, b string) (n int64) {
	for _, s := range searches {
		n += s.Beyond[a][b]
	}
	return n
}

// slug makes a name fit for a file and for \input.
func slug(name string) string {
	plain := strings.ReplaceAll(name, "+", "-and-")
	safe := regexp.MustCompile(`[^a-z0-9-]+`).ReplaceAllString(strings.ToLower(plain), "-")
	if safe != plain || len(safe) > 60 || strings.Contains(name, "-and-") {
		return fmt.Sprintf("%.60s-%.2x", safe, sha256.Sum256([]byte(name)))
	}
	return safe
}
