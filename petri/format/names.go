package format

import (
	"fmt"
	"strings"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/formula"
	"github.com/pcover/pcover/petri/format/internal/input"
)

// Places returns the vector that counts how often each place is named, by id or by unique label.
func Places(net *petri.Net, names ...string) (petri.Marking, error) {
	return Options{}.Places(net, names...)
}

// Places is the function Places, and tells o.Note of an id that hides a label.
func (o Options) Places(net *petri.Net, names ...string) (petri.Marking, error) {
	places := input.PlaceDirectory(net).Noting(&input.Source{Name: "places", Opts: input.Options(o)})
	entries := make([]petri.Entry, len(names))
	for i, name := range names {
		place, err := places.Find(name)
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

// ParseMarking reads a marking such as "p1=1, p2=3". Other places are empty.
func ParseMarking(net *petri.Net, marking string) (petri.Marking, error) {
	return Options{}.ParseMarking(net, marking)
}

// ParseMarking is the function ParseMarking, and tells o.Note of an id that hides a label.
func (o Options) ParseMarking(net *petri.Net, marking string) (petri.Marking, error) {
	return formula.ParseMarking(net, marking, o.Note)
}

// Quote returns a name as it is written in a target.
func Quote(name string) string { return formula.Quote(name) }
