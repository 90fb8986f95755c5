package pnml

import (
	"cmp"
	"slices"
	"strings"

	"github.com/pcover/pcover/petri/format/internal/xmltree"
)

// This file looks at what the reader skips, so that it skips nothing in silence that may matter.

// telling are the names under which editors keep what bears on firing.
const telling = " tokens token marking initialmarking initialtokens capacity multiplicity eft lft delay interval deadline "

// noteSkipped notes the attributes of e, and the labels of a reference, that sound as if they mattered. No
// standard says what they mean, so they are neither read nor refused.
func (n *sketch) noteSkipped(e *xmltree.Element, understood ...string) {
	note := func(line int, name, value string) {
		if isAmong(telling, name) && !isOff(value) {
			n.src.NoteOncef(line, "%s is skipped, though it may change what fires: pcover does not know it there", name)
		}
	}
	for _, a := range e.Attrs {
		if a.Name != "id" && a.Name != "source" && a.Name != "target" && !slices.Contains(understood, a.Name) {
			note(e.Line, a.Name, a.Value)
		}
	}
	for _, c := range e.Children {
		if e.Name == "referencePlace" {
			note(c.Line, c.Name, c.Value())
		}
	}
}

func isOff(value string) bool {
	return slices.Contains([]string{"", "0", "false", "inf", "infinity"}, strings.ToLower(value))
}

// withoutDots removes the colour that TAPAAL 4 writes for a plain token, where it repeats the count.
func (n *sketch) withoutDots(e *xmltree.Element, count int64) {
	if n.active == "" {
		return
	}
	e.Children = slices.DeleteFunc(e.Children, func(c *xmltree.Element) bool {
		switch c.Name {
		case "type":
			return e.Name == "place" && c.Value() == "dot"
		case "hlinitialMarking", "hlinscription":
			number, isDot := strings.CutSuffix(strings.Trim(c.Value(), "() "), "'dot")
			dots, err := n.count(c, number, -1)
			if isDot && err == nil && dots == 1 && count != 1 && c.Name == "hlinscription" {
				n.unweighted = cmp.Or(n.unweighted, c.Line)
				return true
			}
			return isDot && err == nil && dots == count
		}
		return false
	})
}

// withoutRepeats removes the labels that only repeat the initial marking or the weight,
// which is count. Beside an initial marking, another one is where a simulation stopped.
func (n *sketch) withoutRepeats(e *xmltree.Element, count int64, names string) {
	hasInitial := e.Child("initialMarking") != nil
	e.Children = slices.DeleteFunc(e.Children, func(c *xmltree.Element) bool {
		if c.Name == "name" || c.Name == "initialMarking" || c.Name == "inscription" || !isAmong(names, c.Name) || slices.ContainsFunc(c.Children, isOdd) {
			return false
		}
		repeated, err := n.count(c, c.Value(), count)
		if err == nil && repeated != count && hasInitial {
			n.src.NoteOncef(c.Line, "<%s> differs from <initialMarking>, and is skipped", c.Name)
		}
		return err == nil && (repeated == count || hasInitial)
	})
}
