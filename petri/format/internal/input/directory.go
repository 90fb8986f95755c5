package input

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/pcover/pcover/petri"
)

// A Directory finds places or transitions by name, or else by a label that
// only one of them has.
type Directory struct {
	kind    string
	names   []string
	labels  []string
	ByName  map[string]int
	byLabel map[string][]int
	src     *Source // is told of a name that hides a label; may be nil
}

// Noting has d tell src whenever a name is also the label of something else.
func (d *Directory) Noting(src *Source) *Directory {
	d.src = src
	return d
}

func newDirectory(kind string, names, labels []string) *Directory {
	d := &Directory{kind, names, labels, make(map[string]int, len(names)), map[string][]int{}, nil}
	for i, name := range names {
		d.ByName[name] = i
	}
	for i, label := range labels {
		if label != "" {
			d.byLabel[label] = append(d.byLabel[label], i)
		}
	}
	return d
}

// PlaceDirectory finds the places of a net.
func PlaceDirectory(net *petri.Net) *Directory { return newDirectory("place", net.Places, net.Labels) }

// TransitionDirectory finds the transitions of a net.
func TransitionDirectory(net *petri.Net) *Directory {
	names, labels := make([]string, len(net.Transitions)), make([]string, len(net.Transitions))
	for i, t := range net.Transitions {
		names[i], labels[i] = t.Name, t.Label
	}
	return newDirectory("transition", names, labels)
}

// Find returns the index of what has this name or label.
func (d *Directory) Find(name string) (int, error) {
	if i, ok := d.ByName[name]; ok {
		if k := slices.IndexFunc(d.byLabel[name], func(other int) bool { return other != i }); k >= 0 && d.src != nil {
			d.src.NoteOnce(0, fmt.Sprintf("%q is taken as the id of a %s. It is also the name of the %[2]s with the id %q",
				name, d.kind, d.names[d.byLabel[name][k]]))
		}
		return i, nil
	}
	switch found := d.byLabel[name]; len(found) {
	case 0:
		return 0, fmt.Errorf("the net has no %s %.200q%s", d.kind, name, Suggest(name, d.names, d.labels))
	case 1:
		return found[0], nil
	default:
		return 0, fmt.Errorf("%d %ss are labelled %q; give an id, such as %q or %q",
			len(found), d.kind, name, d.names[found[0]], d.names[found[1]])
	}
}

// Suggest returns a clause that offers the closest of the known names, or "".
func Suggest(name string, known ...[]string) string {
	const longest = 100 // keeps the quadratic distance cheap
	best, limit := "", max(2, len(name)/3)+1
	for _, list := range known {
		for _, other := range list {
			if other == "" || len(name) > longest || max(len(other)-len(name), len(name)-len(other)) >= limit {
				continue
			}
			if d := levenshtein.ComputeDistance(strings.ToLower(name), strings.ToLower(other)); d < limit {
				best, limit = other, d
			}
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}
