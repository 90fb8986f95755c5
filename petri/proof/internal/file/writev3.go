package file

import (
	"github.com/pcover/pcover/petri"
)

// This file writes the field that version 3 adds.

type fileSubnet struct {
	Places      []string         `json:"places"`
	Transitions []string         `json:"transitions,omitempty"`
	Refutations []fileRefutation `json:"refutations"`
}

type fileRefutation struct {
	Marking vector     `json:"marking"`
	Tree    []fileNode `json:"tree"`
}

type fileNode struct {
	Firings vector   `json:"firings,omitempty"`
	Tokens  vector   `json:"tokens,omitempty"`
	Most    *int64   `json:"most,omitempty"`
	Farkas  vector   `json:"farkas,omitzero"`
	Siphon  []string `json:"siphon,omitzero"`
	Trap    []string `json:"trap,omitzero"`
	Factors []int64  `json:"factors,omitempty"`
}

func namedSubnet(net *petri.Net, s *Subnet) fileSubnet {
	named := fileSubnet{Refutations: []fileRefutation{}}
	for _, place := range s.Places {
		named.Places = append(named.Places, net.Places[place])
	}
	for _, t := range s.Transitions {
		named.Transitions = append(named.Transitions, net.Transitions[t].Name)
	}
	part := &petri.Net{Places: named.Places}
	for _, r := range s.Refutations {
		tree := make([]fileNode, 0, r.Nodes)
		for node := range r.Tree {
			if node.Kind != "" {
				tree = append(tree, namedLeaf(part, node))
				continue
			}
			firings, tokens := namedTerms(named.Transitions, node.Firings), namedTerms(named.Places, node.Tokens)
			tree = append(tree, fileNode{Firings: firings, Tokens: tokens, Most: new(node.Most)})
		}
		named.Refutations = append(named.Refutations, fileRefutation{part.ByName(r.Marking), tree})
	}
	return named
}

func namedTerms(names []string, terms []Term) vector {
	named := make(vector, len(terms))
	for _, term := range terms {
		named[names[term.Index]] = term.Factor
	}
	return named
}

func namedLeaf(net *petri.Net, leaf Node) fileNode {
	if leaf.Kind == "farkas" {
		return fileNode{Farkas: net.ByName(leaf.Places), Factors: leaf.Factors}
	}
	names := make([]string, len(leaf.Places))
	for i, e := range leaf.Places {
		names[i] = net.Places[e.Place]
	}
	if leaf.Kind == "siphon" {
		return fileNode{Siphon: names, Factors: leaf.Factors}
	}
	return fileNode{Trap: names, Factors: leaf.Factors}
}
