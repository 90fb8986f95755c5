// Package pnml reads the place/transition nets of PNML, in the dialects of the
// common editors, and writes the standard one.
package pnml

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/formula"
	"github.com/pcover/pcover/petri/format/internal/input"
	"github.com/pcover/pcover/petri/format/internal/xmltree"
)

// A reader flattens the pages of one PNML net.
type reader struct {
	src *input.Source
	b   *input.Builder

	nodes      map[string]*xmltree.Element // places, transitions and references, by id
	places     []*xmltree.Element
	trans      []*xmltree.Element
	arcs       []*xmltree.Element
	subprocess map[string]bool // transitions that a page refines
	target     string

	colour   string // the one token colour seen so far
	priority string // of the first transition
}

// Read reads one net of the file, with its pages flattened.
func Read(src *input.Source, in io.Reader) (*petri.Problem, error) {
	root, err := xmltree.Read(src, in)
	if err != nil {
		return nil, err
	}
	net, err := chooseNet(src, root)
	if err != nil {
		return nil, err
	}
	r := &reader{src: src, b: input.NewBuilder(), nodes: map[string]*xmltree.Element{}, subprocess: map[string]bool{}}
	if err := r.collect(net, false); err != nil {
		return nil, err
	}
	p, err := r.build()
	if err == nil && r.target != "" && src.WantsTargets() {
		err = formula.AddTarget(src, p, r.target)
	}
	return p, err
}

func chooseNet(src *input.Source, root *xmltree.Element) (*xmltree.Element, error) {
	if root.Name != "pnml" {
		return nil, src.Errorf(root.Line, "the root element is <%s>, not <pnml>", root.Name)
	}
	var ids []string
	var chosen []*xmltree.Element
	for _, e := range root.Children {
		candidates := []*xmltree.Element{e}
		if e.Name == "module" {
			candidates = e.Children
		}
		for _, net := range candidates {
			if net.Name != "net" {
				continue
			}
			ids = append(ids, fmt.Sprintf("%q", net.Attr("id")))
			if want := src.Opts.Net; want == "" || want == net.Attr("id") || want == net.Child("name").Value() {
				chosen = append(chosen, net)
			}
		}
	}
	switch {
	case len(ids) == 0:
		return nil, src.Errorf(root.Line, "the file holds no <net>")
	case len(chosen) != 1:
		return nil, src.Errorf(0, "choose one of the file's nets with --net: %s", strings.Join(ids, ", "))
	}
	return chosen[0], nil
}

// collect gathers the nodes and arcs of a net or page. WoPeD nests the net of a
// subprocess in a page, and repeats the places at its border.
func (r *reader) collect(parent *xmltree.Element, inSubprocess bool) error {
	var pages []*xmltree.Element
	for _, e := range parent.Children {
		switch e.Name {
		case "place", "transition", "referencePlace", "referenceTransition":
			if err := r.declare(e, inSubprocess); err != nil {
				return err
			}
		case "arc", "inputArc", "outputArc", "inhibitorArc", "resetArc", "transportArc", "readArc":
			r.arcs = append(r.arcs, e)
		case "page", "net":
			pages = append(pages, e)
		case "toolspecific":
			r.target = e.Child("target").Text
		case "declaration", "variables", "priority", "priorities":
			if len(e.Children) > 0 || len(e.Attrs) > 0 {
				return r.refuse(e, constructOf(e.Name))
			}
		case "finalmarkings":
		default:
			if isStructure(e) {
				return r.refuse(e, "the unknown element <"+e.Name+">")
			}
		}
	}
	// Pages come last, so that a border place is known from the outer net.
	for _, page := range pages {
		transitions := len(r.trans)
		if err := r.collect(page, inSubprocess || page.Name == "net"); err != nil {
			return err
		}
		// A subprocess that is not yet drawn leaves its transition as it is.
		if page.Name == "net" && parent.Name == "page" && len(r.trans) > transitions {
			r.subprocess[parent.Attr("id")] = true
		}
	}
	return nil
}

// isStructure reports whether an element is or holds something like a node or an
// arc, so that it cannot be skipped as a mere annotation.
func isStructure(e *xmltree.Element) bool {
	return e.Attr("source")+e.Attr("target") != "" || e.Name == "place" || e.Name == "transition" ||
		slices.ContainsFunc(e.Children, isStructure)
}

func (r *reader) declare(e *xmltree.Element, inSubprocess bool) error {
	id := e.Attr("id")
	first, twice := r.nodes[id]
	switch {
	case twice && inSubprocess && e.Name == "place" && first.Name == "place":
		if inner := initialMarking(e); inner != "" && inner != "0" && inner != initialMarking(first) {
			return r.src.Errorf(e.Line, "the place %q has another initial marking on line %d", id, first.Line)
		}
		return nil
	case twice:
		return r.src.Errorf(e.Line, "the id %q is already used on line %d", id, first.Line)
	case e.Name == "place":
		r.places = append(r.places, e)
	case e.Name == "transition":
		r.trans = append(r.trans, e)
	}
	r.nodes[id] = e
	return nil
}

func (r *reader) build() (*petri.Problem, error) {
	capacities := make([]int64, len(r.places))
	for i, e := range r.places {
		var err error
		if capacities[i], err = r.place(e); err != nil {
			return nil, err
		}
	}
	for _, e := range r.trans {
		if err := r.transition(e); err != nil {
			return nil, err
		}
	}
	for _, e := range r.arcs {
		if err := r.arc(e); err != nil {
			return nil, err
		}
	}
	p, err := formula.FinishNet(r.src, r.b)
	if err != nil {
		return nil, err
	}
	for place, capacity := range capacities {
		if capacity > 0 && (p.Init.At(place) > capacity || p.IsParametric(place)) {
			return nil, r.src.Errorf(r.places[place].Line, "place %q starts above its capacity of %d", p.Places[place], capacity)
		}
	}
	r.addComplements(p, capacities)
	return p, nil
}

// resolve follows references to the place or transition that an id stands for.
func (r *reader) resolve(from *xmltree.Element, id string) (*xmltree.Element, error) {
	var chain []string
	for len(chain) <= len(r.nodes) {
		e, known := r.nodes[id]
		switch {
		case !known:
			return nil, r.src.Errorf(from.Line, "no place or transition has the id %.200q", id)
		case e.Name == "place" || e.Name == "transition":
			for _, alias := range chain { // Shorten the way for the next arc.
				if kind := r.nodes[alias].Name; !strings.HasSuffix(strings.ToLower(kind), e.Name) {
					return nil, r.src.Errorf(r.nodes[alias].Line, "the %s %q refers to a %s", kind, alias, e.Name)
				}
				r.nodes[alias] = e
			}
			return e, nil
		}
		chain, id = append(chain, id), e.Attr("ref")
	}
	return nil, r.src.Errorf(from.Line, "the references from %q form a cycle", chain[0])
}

// addComplements translates capacities. The complement of a place holds its
// free room, so a transition can fire just when its result fits.
func (r *reader) addComplements(p *petri.Problem, capacities []int64) {
	complements := map[int]int{}
	for place, capacity := range capacities {
		if capacity == 0 {
			continue
		}
		name := p.Places[place] + ".free"
		for r.nodes[name] != nil {
			name += "'"
		}
		r.nodes[name] = r.places[place]
		r.src.Note("%s: the place %q stands for the capacity of %q", r.src.Name, name, p.Places[place])
		complements[place] = len(p.Places)
		if room := capacity - p.Init.At(place); room > 0 {
			p.Init = append(p.Init, petri.Entry{Place: len(p.Places), Tokens: room})
		}
		p.Places, p.Labels = append(p.Places, name), append(p.Labels, "")
	}
	for i := 0; i < len(p.Transitions) && len(complements) > 0; i++ {
		t := &p.Transitions[i]
		for _, c := range t.Delta() {
			if free, bounded := complements[c.Place]; bounded && c.By > 0 {
				t.Pre = append(slices.Clip(t.Pre), petri.Entry{Place: free, Tokens: c.By})
			} else if bounded {
				t.Post = append(slices.Clip(t.Post), petri.Entry{Place: free, Tokens: -c.By})
			}
		}
	}
}
