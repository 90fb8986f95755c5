// Package pnml reads the place/transition nets of PNML, in the dialects of the
// common editors, and writes the standard one.
//
// The file is streamed. Each node and arc leaves a small record (sketch.go), with the
// meaning of its labels (labels.go, tooldata.go), and the net is built from those (build.go).
package pnml

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/formula"
	"github.com/pcover/pcover/petri/format/internal/input"
	"github.com/pcover/pcover/petri/format/internal/xmltree"
)

// A document is what a file holds.
type document struct {
	src  *input.Source
	xml  *xmltree.Scanner
	nets []*sketch
	// TAPAAL declares these beside its nets, which are the components of one model.
	shared    *sketch
	constants map[string]string
	// unweighted is the line of an arc with a weight, and one token for a colour. Which of
	// the two counts depends on whether the model is coloured, which it says at its end.
	unweighted int
	isColoured bool

	notedEntries []string // the notes on tool data so far
}

// Read reads one net of the file, with its pages flattened.
func Read(src *input.Source, in io.Reader) (*petri.Problem, error) {
	d := &document{src: src, xml: xmltree.NewScanner(src, in), constants: map[string]string{}}
	d.shared = d.newSketch()
	root := d.xml.Next()
	if root != nil && root.Name != "pnml" {
		return nil, src.Errorf(root.Line, "the root element is <%.80s>, not <pnml>%s", root.Name, input.OtherXML(root.Name))
	}
	d.module()
	if err := d.xml.Finish(); err != nil {
		return nil, err
	}
	if d.isColoured && d.unweighted > 0 {
		return nil, src.Errorf(d.unweighted, "colours (hlinscription) that differ from the weight: %w", input.ErrNotMonotone)
	}
	parts, err := d.choose()
	if err != nil {
		return nil, err
	}
	p, err := build(src, d.shared, parts)
	if target := parts[0].target; err == nil && target != "" {
		err = src.OwnTargets(p, func() error { return formula.AddTarget(src, p, target) })
	}
	return p, err
}

// module reads what stands beside the nets.
func (d *document) module() {
	for e := d.xml.Next(); e != nil; e = d.xml.Next() {
		switch e.Name {
		case "module":
			d.module()
			continue
		case "net":
			d.net(e)
			continue
		case "toolspecific":
			d.shared.netToolData(e)
			d.xml.Recycle()
			continue
		case "shared-place", "shared-transition":
			e.Name, e.Attrs = strings.TrimPrefix(e.Name, "shared-"), append(e.Attrs, xmltree.Attr{Name: "id", Value: e.Attr("name")})
			d.xml.Fail(d.shared.declare(e, position{}))
		case "constant":
			d.constants[e.Attr("name")] = e.Attr("value")
		case "feature":
			d.isColoured = e.Attr("isColored") == "true"
			if e.Attr("isStochastic") == "true" {
				d.xml.Fail(d.shared.refuse(e, "the delays of a stochastic model"))
			}
		}
		d.xml.Skip()
		d.xml.Recycle()
	}
}

func (d *document) net(e *xmltree.Element) {
	n := d.newSketch()
	n.id, n.active = strings.Clone(e.Attr("id")), strings.Clone(e.Attr("active"))
	n.netType = strings.Clone(e.Attr("type"))
	// The faults of a net that may not be chosen must wait.
	want := d.src.Opts.Net
	n.needed = want == "" && n.active != "false" || want != "" && want == n.id && n.active == ""
	d.nets = append(d.nets, n)
	n.page(position{}, "")
}

// choose returns the net that is asked for, or the components of a TAPAAL model.
func (d *document) choose() ([]*sketch, error) {
	want, shares := d.src.Opts.Net, d.shared.nodes.len > 0
	var ids []string
	var chosen, active []*sketch
	isModel := shares || want == ""
	for _, n := range d.nets {
		ids, isModel = append(ids, fmt.Sprintf("%q", n.id)), isModel && (shares || n.active != "")
		if want == "" || want == n.id || want == n.name {
			chosen = append(chosen, n)
		}
		if n.active != "false" {
			active = append(active, n)
		}
	}
	switch {
	case len(ids) == 0:
		return nil, d.src.Errorf(0, "the file holds no <net>")
	case !isModel && len(chosen) != 1 || len(chosen) == 0:
		return nil, d.src.Errorf(0, "choose one of the file's nets with --net: %s", strings.Join(ids, ", "))
	case isModel && (len(active) == 0 || want != "" && !slices.Contains(active, chosen[0])):
		return nil, d.src.Errorf(0, "the component %q is switched off", chosen[0].id)
	case isModel:
		chosen = active
		if want != "" && len(active) > 1 {
			d.src.NoteOnce(0, "its components share places or transitions, so they are one net, and --net does not apply")
		}
		if len(active) < len(d.nets) {
			d.src.NoteOnce(0, "the components that are switched off are left out")
		}
	}
	for _, n := range chosen {
		if err := cmp.Or(n.err, n.checkObjectLinks()); err != nil {
			return nil, err
		}
	}
	return chosen, nil
}
