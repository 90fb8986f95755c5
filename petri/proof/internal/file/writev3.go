package file

import (
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof/internal/checker"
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

func namedSubnet(net *petri.Net, s *checker.Subnet) fileSubnet {
	part := s.Of(&petri.Problem{Net: *net})
	named := fileSubnet{Places: part.Places, Refutations: []fileRefutation{}}
	for _, t := range part.Transitions {
		named.Transitions = append(named.Transitions, t.Name)
	}
	for _, r := range s.Refutations {
		tree := make([]fileNode, len(r.Tree))
		for i, node := range r.Tree {
			if split := node.Split; split != nil {
				tree[i] = fileNode{Firings: namedTerms(named.Transitions, split.Firings), Tokens: namedTerms(named.Places, split.Tokens), Most: &split.Most}
			} else {
				tree[i] = namedLeaf(&part.Net, node.Leaf)
			}
		}
		named.Refutations = append(named.Refutations, fileRefutation{part.ByName(r.Marking), tree})
	}
	return named
}

func namedTerms(names []string, terms []checker.Term) vector {
	named := make(vector, len(terms))
	for _, term := range terms {
		named[names[term.Index]] = term.Factor
	}
	return named
}

func namedLeaf(net *petri.Net, leaf *checker.Leaf) fileNode {
	if leaf.Kind == checker.Farkas {
		return fileNode{Farkas: net.ByName(leaf.Places), Factors: leaf.Factors}
	}
	names := make([]string, len(leaf.Places))
	for i, e := range leaf.Places {
		names[i] = net.Places[e.Place]
	}
	if leaf.Kind == checker.Siphon {
		return fileNode{Siphon: names, Factors: leaf.Factors}
	}
	return fileNode{Trap: names, Factors: leaf.Factors}
}
