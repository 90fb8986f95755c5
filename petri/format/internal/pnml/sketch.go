package pnml

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pcover/pcover/internal/nets/sizes"
	"github.com/pcover/pcover/petri/format/internal/xmltree"
)

// A sketch is one <net> as it was written: an arc may come before its ends.
type sketch struct {
	*document
	id, name string
	netType  string
	active   string // TAPAAL's switch
	needed   bool
	err      error // its first fault

	index               map[string]int32 // into nodes, by id
	nodes               list[node]
	declared            []int32 // the places and transitions among them, in order
	arcs                list[arc]
	pages               int32
	places, transitions int
	subprocess          map[string]bool // transitions that a page refines
	target              string
	tested              map[[2]int32]bool // the ends of Renew's test arcs
	objectLinks         int               // the line of PetriObjModel's links between pages, or 0

	colour   string // the one token colour seen so far
	priority string // of the first transition
}

type kind uint8

const (
	undeclared kind = iota // but named by an arc or a reference
	place
	transition
	placeReference
	transitionReference
)

func (k kind) String() string {
	return [...]string{"", "place", "transition", "referencePlace", "referenceTransition"}[k]
}

type node struct {
	id, label        string
	tokens, capacity int64
	line             int32
	// number is the node that a reference refers to, or the index in the built net.
	number int32
	position
	kind kind
	// isComplement says that pcover wrote the place for a capacity.
	isComplement bool
	// isParametric says that the place may start with more than its tokens.
	isParametric bool
}

// A position says on which page a node is. Pages are numbered as they open.
type position struct {
	page         int32
	inSubprocess bool
}

type arc struct {
	source, target int32
	weight         int64
	line           int32
	reads, resets  bool
	both           bool // an arc each way
}

// A list grows without being copied, which for a large net would double the memory.
type list[T any] struct {
	chunks [][]T
	len    int32
}

const chunkSize = 1024

func (l *list[T]) add(v T) {
	if l.len%chunkSize == 0 {
		l.chunks = append(l.chunks, make([]T, 0, min(l.len, chunkSize)))
	}
	l.chunks[l.len/chunkSize] = append(l.chunks[l.len/chunkSize], v)
	l.len++
}

func (l *list[T]) at(i int32) *T { return &l.chunks[i/chunkSize][i%chunkSize] }

func (d *document) newSketch() *sketch {
	return &sketch{document: d, index: map[string]int32{}, subprocess: map[string]bool{}, tested: map[[2]int32]bool{}}
}

// numberOf returns the node with an id, which it adds if it is new.
func (n *sketch) numberOf(id string) int32 {
	if last := n.nodes.len - 1; last >= 0 && n.nodes.at(last).id == id {
		return last // Arcs often follow their transition.
	}
	i, known := n.index[id]
	if !known {
		i, id = n.nodes.len, strings.Clone(id)
		n.index[id] = i
		n.nodes.add(node{id: id})
	}
	return i
}

// page reads the content of a net or page. WoPeD nests the net of a subprocess in a
// page that has the id of its transition, and repeats the places at its border.
func (n *sketch) page(at position, id string) {
	for e := n.xml.Next(); e != nil; e = n.xml.Next() {
		switch e.Name {
		case "page":
			n.pages++
			n.page(position{n.pages, at.inSubprocess}, strings.Clone(e.Attr("id")))
		case "net":
			transitions := n.transitions
			n.pages++
			// A subprocess that is not yet drawn leaves its transition as it is.
			n.page(position{n.pages, true}, "")
			if n.transitions > transitions {
				n.subprocess[id] = true
			}
		case "finalmarkings", "graphics":
			n.xml.Skip()
		case "toolspecific":
			n.netToolData(e)
		default:
			n.xml.Fill(e)
			err := n.element(e, at)
			if n.needed {
				n.xml.Fail(err)
			} else if n.err == nil {
				n.err = err
			}
		}
		n.xml.Recycle()
	}
}

func (n *sketch) element(e *xmltree.Element, at position) error {
	switch e.Name {
	case "arc", "inputArc", "outputArc", "inhibitorArc", "resetArc", "transportArc", "readArc":
		return n.arc(e)
	case "place", "transition", "referencePlace", "referenceTransition":
		return n.declare(e, at)
	case "name":
		if at.page == 0 {
			n.name = cmp.Or(n.name, strings.Clone(e.Value()))
		}
	case "declaration", "variables", "priority", "priorities":
		if len(e.Children) > 0 || len(e.Attrs) > 0 {
			return n.refuse(e, constructOf(e.Name))
		}
	case "initialMarking":
		n.src.NoteOnce(e.Line, "an <initialMarking> that is in no place is skipped")
	default:
		if isStructure(e) {
			return n.refuseUnknown(e, "the unknown element <"+e.Name+">")
		}
	}
	return nil
}

// isStructure reports whether an element is or holds something like a node or an
// arc, so that it cannot be skipped as a mere annotation.
func isStructure(e *xmltree.Element) bool {
	return e.Name != "toolspecific" && (e.Attr("source")+e.Attr("target") != "" || e.Name == "place" || e.Name == "transition" ||
		slices.ContainsFunc(e.Children, isStructure))
}

func (n *sketch) declare(e *xmltree.Element, at position) error {
	id := e.Attr("id")
	if id == "" {
		return n.src.Errorf(e.Line, "a <%s> has no id attribute", e.Name)
	}
	declared, err := n.node(e)
	if err != nil {
		return err
	}
	number := n.numberOf(id)
	old := n.nodes.at(number)
	declared.id, declared.line, declared.position = old.id, int32(e.Line), at
	if declared.label == id {
		declared.label = old.id
	} else {
		declared.label = strings.Clone(declared.label)
	}
	switch {
	case old.kind == place && declared.kind == place && (at.inSubprocess || old.inSubprocess):
		return n.border(old, declared)
	case old.kind != undeclared:
		return n.src.Errorf(e.Line, "the id %.200q is already used on line %d", id, old.line)
	case declared.kind == place:
		err = sizes.Admit("place", id, n.places, sizes.MaxPlaces)
		n.places, n.declared = n.places+1, append(n.declared, number)
	case declared.kind == transition:
		err = sizes.Admit("transition", id, n.transitions, sizes.MaxTransitions)
		n.transitions, n.declared = n.transitions+1, append(n.declared, number)
	}
	*old = declared
	if err != nil {
		return n.src.Errorf(e.Line, "%w", err)
	}
	return nil
}

// border keeps the outer one of a place that a subprocess repeats.
func (n *sketch) border(outer *node, inner node) error {
	if inner.page < outer.page {
		*outer, inner = inner, *outer
	}
	if inner.tokens != 0 && inner.tokens != outer.tokens {
		return n.src.Errorf(int(inner.line), "the place %q has another initial marking on line %d", inner.id, outer.line)
	}
	return nil
}
