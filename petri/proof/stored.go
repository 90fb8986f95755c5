package proof

import (
	"io"
	"slices"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/proof/internal/file"
)

// This file only copies proofs to and from the records of package file. It is no part of the checker.

// Read loads a proof about the net from UTF-8 JSON. The input is not trusted,
// and the proof is not yet checked: see Check.
func Read(in io.Reader, net *petri.Net) (*Proof, error) {
	f, err := file.Read(in, net)
	if err != nil {
		return nil, err
	}
	switch f.Verdict {
	case "coverable":
		choices := each(f.Choices, func(c file.Choice) Choice { return Choice(c) })
		return &Proof{Witness: &Witness{f.Initial, each(f.Steps, loadStep), f.Target, choices}}, nil
	case "unbounded":
		return &Proof{Pumping: &Pumping{each(f.Steps, loadStep), f.Place, f.Initial}}, nil
	case "analysis":
		bounds := each(f.Bounds, func(b file.Bound) Bound { return Bound(b) })
		return &Proof{Analysis: &Analysis{bounds, f.Fire, f.Dead, each(f.Runs, loadRun), loadCertificate(f)}}, nil
	case "clover":
		return &Proof{Clover: &Clover{f.Clover, each(f.Runs, loadRun)}}, nil
	}
	return &Proof{Certificate: new(loadCertificate(f))}, nil
}

// Write stores a well-formed proof about the net as JSON.
func Write(w io.Writer, net *petri.Net, p *Proof) error {
	f := &file.Proof{Verdict: p.Verdict()}
	switch {
	case p.Witness != nil:
		f.Initial, f.Target = p.Witness.Initial, p.Witness.Target
		f.Steps = each(p.Witness.Steps, storeStep)
		f.Choices = each(p.Witness.Choices, func(c Choice) file.Choice { return file.Choice(c) })
	case p.Pumping != nil:
		f.Steps, f.Place = each(p.Pumping.Steps, storeStep), p.Pumping.Place
	case p.Certificate != nil:
		storeCertificate(f, p.Certificate)
	case p.Analysis != nil:
		f.Bounds = each(p.Analysis.Bounds, func(b Bound) file.Bound { return file.Bound(b) })
		f.Fire, f.Dead = p.Analysis.Fire, p.Analysis.Dead
		f.Runs = each(p.Analysis.Runs, storeRun)
		storeCertificate(f, &p.Analysis.Certificate)
	case p.Clover != nil:
		f.Clover, f.Runs = p.Clover.Markings, each(p.Clover.Runs, storeRun)
	}
	return file.Write(w, net, f)
}

// Verdict returns the word in the field "verdict" of a proof file, or "" if there is none.
// It tells a caller how to read the net, which Read needs. Read reports any fault.
func Verdict(text []byte) string { return file.Verdict(text) }

// each converts every item. It returns nil for none.
func each[A, B any](items []A, convert func(A) B) []B {
	converted := slices.Grow([]B(nil), len(items))
	for _, item := range items {
		converted = append(converted, convert(item))
	}
	return converted
}

func loadStep(s file.Step) Step { return Step{s.Transition, each(s.Body, loadStep), s.Times} }

func storeStep(s Step) file.Step {
	return file.Step{Transition: s.Transition, Body: each(s.Body, storeStep), Times: s.Times}
}

func loadRun(r file.Run) Run { return Run{r.From, each(r.Steps, loadStep)} }

func storeRun(r Run) file.Run { return file.Run{From: r.From, Steps: each(r.Steps, storeStep)} }

func loadCertificate(f *file.Proof) Certificate {
	return Certificate{
		Basis:  f.Basis,
		Cuts:   each(f.Cuts, func(c file.Cut) Cut { return Cut(c) }),
		Covers: each(f.Covers, func(c file.Cover) Cover { return Cover(c) }),
		Subnets: each(f.Subnets, func(s file.Subnet) Subnet {
			return Subnet{s.Places, s.Transitions, each(s.Refutations, loadRefutation)}
		}),
	}
}

func storeCertificate(f *file.Proof, c *Certificate) {
	f.Basis = c.Basis
	f.Cuts = each(c.Cuts, func(c Cut) file.Cut { return file.Cut(c) })
	f.Covers = each(c.Covers, func(c Cover) file.Cover { return file.Cover(c) })
	f.Subnets = each(c.Subnets, func(s Subnet) file.Subnet {
		return file.Subnet{Places: s.Places, Transitions: s.Transitions, Refutations: each(s.Refutations, storeRefutation)}
	})
}

func loadRefutation(r file.Refutation) Refutation {
	term := func(t file.Term) Term { return Term(t) }
	tree := make([]Node, 0, r.Nodes)
	for n := range r.Tree {
		if n.Kind == "" {
			tree = append(tree, Node{Split: &Split{each(n.Firings, term), each(n.Tokens, term), n.Most}})
		} else {
			tree = append(tree, Node{Leaf: &Leaf{LeafKind(n.Kind), n.Places, n.Factors}})
		}
	}
	return Refutation{r.Marking, tree}
}

func storeRefutation(r Refutation) file.Refutation {
	term := func(t Term) file.Term { return file.Term(t) }
	tree := each(r.Tree, func(n Node) file.Node {
		if n.Split != nil {
			return file.Node{Firings: each(n.Split.Firings, term), Tokens: each(n.Split.Tokens, term), Most: n.Split.Most}
		}
		return file.Node{Kind: string(n.Leaf.Kind), Places: n.Leaf.Places, Factors: n.Leaf.Factors}
	})
	return file.Refutation{Marking: r.Marking, Nodes: len(tree), Tree: slices.Values(tree)}
}
