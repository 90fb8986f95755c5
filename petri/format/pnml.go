package format

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/pcover/pcover/petri"
)

// A pnmlReader flattens the pages of one PNML net.
type pnmlReader struct {
	src *source
	b   *builder

	nodes      map[string]*element // places, transitions and references, by id
	places     []*element
	trans      []*element
	arcs       []*element
	subprocess map[string]bool // transitions that a page refines
	target     string

	colour   string // the one token colour seen so far
	priority string // of the first transition
}

func readPNML(src *source, in io.Reader) (*petri.Problem, error) {
	root, err := readXML(src, in)
	if err != nil {
		return nil, err
	}
	net, err := chooseNet(src, root)
	if err != nil {
		return nil, err
	}
	r := &pnmlReader{src: src, b: newBuilder(), nodes: map[string]*element{}, subprocess: map[string]bool{}}
	if err := r.collect(net, false); err != nil {
		return nil, err
	}
	p, err := r.build()
	if err == nil && r.target != "" && src.wantsTargets() {
		err = src.addTarget(p, r.target)
	}
	return p, err
}

func chooseNet(src *source, root *element) (*element, error) {
	if root.name != "pnml" {
		return nil, src.errorf(root.line, "the root element is <%s>, not <pnml>", root.name)
	}
	var ids []string
	var chosen []*element
	for _, e := range root.children {
		candidates := []*element{e}
		if e.name == "module" {
			candidates = e.children
		}
		for _, net := range candidates {
			if net.name != "net" {
				continue
			}
			ids = append(ids, fmt.Sprintf("%q", net.attr("id")))
			if want := src.opts.Net; want == "" || want == net.attr("id") || want == net.child("name").value() {
				chosen = append(chosen, net)
			}
		}
	}
	switch {
	case len(ids) == 0:
		return nil, src.errorf(root.line, "the file holds no <net>")
	case len(chosen) != 1:
		return nil, src.errorf(0, "choose one of the file's nets with --net: %s", strings.Join(ids, ", "))
	}
	return chosen[0], nil
}

// collect gathers the nodes and arcs of a net or page. WoPeD nests the net of a
// subprocess in a page, and repeats the places at its border.
func (r *pnmlReader) collect(parent *element, inSubprocess bool) error {
	var pages []*element
	for _, e := range parent.children {
		switch e.name {
		case "place", "transition", "referencePlace", "referenceTransition":
			if err := r.declare(e, inSubprocess); err != nil {
				return err
			}
		case "arc", "inputArc", "outputArc", "inhibitorArc", "resetArc", "transportArc", "readArc":
			r.arcs = append(r.arcs, e)
		case "page", "net":
			pages = append(pages, e)
		case "toolspecific":
			r.target = e.child("target").text
		case "declaration", "variables", "priority", "priorities":
			if len(e.children) > 0 || len(e.attrs) > 0 {
				return r.refuse(e, constructOf(e.name))
			}
		case "finalmarkings":
		default:
			if e.isStructure() {
				return r.refuse(e, "the unknown element <"+e.name+">")
			}
		}
	}
	// Pages come last, so that a border place is known from the outer net.
	for _, page := range pages {
		transitions := len(r.trans)
		if err := r.collect(page, inSubprocess || page.name == "net"); err != nil {
			return err
		}
		// A subprocess that is not yet drawn leaves its transition as it is.
		if page.name == "net" && parent.name == "page" && len(r.trans) > transitions {
			r.subprocess[parent.attr("id")] = true
		}
	}
	return nil
}

// isStructure reports whether an element is or holds something like a node or an
// arc, so that it cannot be skipped as a mere annotation.
func (e *element) isStructure() bool {
	return e.attr("source")+e.attr("target") != "" || e.name == "place" || e.name == "transition" ||
		slices.ContainsFunc(e.children, (*element).isStructure)
}

func (r *pnmlReader) declare(e *element, inSubprocess bool) error {
	id := e.attr("id")
	first, twice := r.nodes[id]
	switch {
	case twice && inSubprocess && e.name == "place" && first.name == "place":
		if inner := initialMarking(e); inner != "" && inner != "0" && inner != initialMarking(first) {
			return r.src.errorf(e.line, "the place %q has another initial marking on line %d", id, first.line)
		}
		return nil
	case twice:
		return r.src.errorf(e.line, "the id %q is already used on line %d", id, first.line)
	case e.name == "place":
		r.places = append(r.places, e)
	case e.name == "transition":
		r.trans = append(r.trans, e)
	}
	r.nodes[id] = e
	return nil
}

func (r *pnmlReader) build() (*petri.Problem, error) {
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
	p, err := r.src.finish(r.b)
	if err != nil {
		return nil, err
	}
	for place, capacity := range capacities {
		if capacity > 0 && (p.Init.At(place) > capacity || p.IsParametric(place)) {
			return nil, r.src.errorf(r.places[place].line, "place %q starts above its capacity of %d", p.Places[place], capacity)
		}
	}
	r.addComplements(p, capacities)
	return p, nil
}

// resolve follows references to the place or transition that an id stands for.
func (r *pnmlReader) resolve(from *element, id string) (*element, error) {
	var chain []string
	for len(chain) <= len(r.nodes) {
		e, known := r.nodes[id]
		switch {
		case !known:
			return nil, r.src.errorf(from.line, "no place or transition has the id %.200q", id)
		case e.name == "place" || e.name == "transition":
			for _, alias := range chain { // Shorten the way for the next arc.
				if kind := r.nodes[alias].name; !strings.HasSuffix(strings.ToLower(kind), e.name) {
					return nil, r.src.errorf(r.nodes[alias].line, "the %s %q refers to a %s", kind, alias, e.name)
				}
				r.nodes[alias] = e
			}
			return e, nil
		}
		chain, id = append(chain, id), e.attr("ref")
	}
	return nil, r.src.errorf(from.line, "the references from %q form a cycle", chain[0])
}

// addComplements translates capacities. The complement of a place holds its
// free room, so a transition can fire just when its result fits.
func (r *pnmlReader) addComplements(p *petri.Problem, capacities []int64) {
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
		r.src.note("%s: the place %q stands for the capacity of %q", r.src.name, name, p.Places[place])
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
