package format

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/pcover/pcover/petri"
)

// A directory finds places or transitions by name, or else by a label that
// only one of them has.
type directory struct {
	kind    string
	names   []string
	labels  []string
	byName  map[string]int
	byLabel map[string][]int
}

func newDirectory(kind string, names, labels []string) *directory {
	d := &directory{kind, names, labels, make(map[string]int, len(names)), map[string][]int{}}
	for i, name := range names {
		d.byName[name] = i
	}
	for i, label := range labels {
		if label != "" {
			d.byLabel[label] = append(d.byLabel[label], i)
		}
	}
	return d
}

func placeDirectory(net *petri.Net) *directory { return newDirectory("place", net.Places, net.Labels) }

func transitionDirectory(net *petri.Net) *directory {
	names, labels := make([]string, len(net.Transitions)), make([]string, len(net.Transitions))
	for i, t := range net.Transitions {
		names[i], labels[i] = t.Name, t.Label
	}
	return newDirectory("transition", names, labels)
}

func (d *directory) find(name string) (int, error) {
	if i, ok := d.byName[name]; ok {
		return i, nil
	}
	switch found := d.byLabel[name]; len(found) {
	case 0:
		return 0, fmt.Errorf("the net has no %s %.200q%s", d.kind, name, suggest(name, d.names, d.labels))
	case 1:
		return found[0], nil
	default:
		return 0, fmt.Errorf("%d %ss are labelled %q; give an id, such as %q or %q",
			len(found), d.kind, name, d.names[found[0]], d.names[found[1]])
	}
}

// suggest returns a clause that offers the closest of the known names, or "".
func suggest(name string, known ...[]string) string {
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

// Places returns the vector that counts how often each place is named, by id
// or by unique label.
func Places(net *petri.Net, names ...string) (petri.Marking, error) {
	places := placeDirectory(net)
	entries := make([]petri.Entry, len(names))
	for i, name := range names {
		place, err := places.find(name)
		if err != nil && strings.ContainsAny(name, "+,") {
			err = fmt.Errorf("%w (give each place as an argument of its own)", err)
		}
		if err != nil {
			return nil, err
		}
		entries[i] = petri.Entry{Place: place, Tokens: 1}
	}
	return petri.NewMarking(entries...)
}
