package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/table"
)

// A share is how one invariant fared against the reference on one instance.
type share struct {
	instance *instance
	engine.Pruning
	reference int64 // markings that the reference pruned
	partial   bool
}

// invariants returns the names that a comparing tool has, and its reference.
func (d *Data) invariants(c *column) (names []string, reference string) {
	for _, i := range d.instances {
		if comparison := c.cells[i].comparison(); comparison != nil {
			for _, p := range comparison.Invariants {
				names = append(names, p.Name)
			}
			return names, comparison.Reference
		}
	}
	return nil, ""
}

func shareOf(c *column, i *instance, invariant string) (s share, found bool) {
	comparison := c.cells[i].comparison()
	if comparison == nil {
		return s, false
	}
	s = share{instance: i, partial: comparison.Partial}
	for _, p := range comparison.Invariants {
		if p.Name == comparison.Reference {
			s.reference = p.Pruned
		}
		if p.Name == invariant {
			s.Pruning, found = p, true
		}
	}
	return s, found
}

func (d *Data) shares(c *column, invariant string, partial bool) []share {
	var shares []share
	for _, i := range d.instances {
		if s, found := shareOf(c, i, invariant); found && s.partial == partial {
			shares = append(shares, s)
		}
	}
	return shares
}

// A pool adds up shares.
type pool struct {
	engine.Pruning
	reference        int64
	defined, perfect int64 // instances with a ratio, and with one of 100%
}

func poolOf(shares []share) pool {
	var p pool
	for _, s := range shares {
		p.Tested, p.Pruned, p.Shared = p.Tested+s.Tested, p.Pruned+s.Pruned, p.Shared+s.Shared
		p.Undecided, p.Seconds, p.reference = p.Undecided+s.Undecided, p.Seconds+s.Seconds, p.reference+s.reference
		if s.reference > 0 {
			p.defined++
		}
		if s.reference > 0 && s.Shared == s.reference {
			p.perfect++
		}
	}
	return p
}

func (d *Data) pruningTables() []*table.Table {
	var tables []*table.Table
	for k, c := range d.comparers {
		names, reference := d.invariants(c)
		summary, each := d.pruningSummary(c, names), d.pruningByInstance(c, names, reference)
		method := fmt.Sprintf("One search, steered by %s, puts every candidate to each invariant (%s). "+
			"The ratio is the share of the distinct markings pruned by %[1]s that the invariant prunes too; it is n/a where %[1]s prunes none. "+
			"A partial search was cut short by a limit.", reference, c.sample.Tool)
		for _, t := range []*table.Table{summary, each} {
			if t.Notes = slices.Insert(t.Notes, 0, method); k > 0 {
				t.Name, t.Title = fmt.Sprintf("%s-%d", t.Name, k+1), t.Title+" ("+c.name+")"
			}
		}
		tables = append(tables, summary, each)
	}
	return tables
}

func (d *Data) pruningSummary(c *column, names []string) *table.Table {
	t := &table.Table{Name: "pruning", Title: "Pruning ratios",
		Columns: table.Columns("search", "invariant", "#instances", "#with a ratio", "#at 100%", "#tested", "#pruned", "#pooled ratio", "#seconds"),
		Notes:   []string{"The pooled ratio adds up the markings of all instances, so the largest searches dominate it. Seconds are wall time inside the invariant, without a test that the limit cut short."}}
	var definitions []string
	for _, info := range engine.Invariants() {
		if slices.Contains(names, info.Name) {
			definitions = append(definitions, info.Name+": "+info.Description+".")
		}
	}
	t.Notes = append(t.Notes, strings.Join(definitions, " "))
	for _, search := range []string{"complete", "partial"} {
		for _, name := range names {
			shares := d.shares(c, name, search == "partial")
			p := poolOf(shares)
			if len(shares) > 0 {
				t.Add(search, name, len(shares), p.defined, p.perfect, p.Tested, p.Pruned, table.Percent(p.Shared, p.reference), table.Number(p.Seconds))
			}
			if p.Undecided > 0 {
				t.Notes = append(t.Notes, fmt.Sprintf("In the %s searches, %s kept %d markings that it could not decide.", search, name, p.Undecided))
			}
		}
	}
	if lost := len(where(d.instances, func(c *cell) bool { return c != nil && c.comparison() == nil }, c)); lost > 0 {
		t.Notes = append(t.Notes, fmt.Sprintf("On %d more instances the run ended without counts.", lost))
	}
	return t
}

func (d *Data) pruningByInstance(c *column, names []string, reference string) *table.Table {
	t := &table.Table{Name: "pruning-instances", Title: "Pruning ratio for each instance",
		Columns: table.Columns("~instance", "search", "#tested", "#pruned by "+reference)}
	others := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return name == reference })
	for _, name := range others {
		t.Columns = append(t.Columns, table.Column{Name: name, Numeric: true})
	}
	for _, i := range d.instances {
		base, found := shareOf(c, i, reference)
		if !found {
			continue
		}
		row := []any{i.label, map[bool]string{false: "complete", true: "partial"}[base.partial], base.Tested, base.Pruned}
		for _, name := range others {
			s, _ := shareOf(c, i, name)
			row = append(row, table.Percent(s.Shared, s.reference))
		}
		t.Add(row...)
	}
	return t
}
