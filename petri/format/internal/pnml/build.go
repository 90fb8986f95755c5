package pnml

import (
	"cmp"
	"maps"
	"slices"

	"github.com/pcover/pcover/internal/nets/sizes"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/formula"
	"github.com/pcover/pcover/petri/format/internal/input"
	"github.com/pcover/pcover/petri/transfer"
)

// A builder joins sketches into one net.
type builder struct {
	src    *input.Source
	shared *sketch
	p      *petri.Problem
	places []*node
	uses   map[string]int // of each id, if there are several components
	last   []int32        // by transition: its last arc that is not yet added, or -1
	reads  []reading
}

type reading struct{ transition, place, line int }

// refined is the number of a transition whose page takes its place.
const refined = -1

func build(src *input.Source, shared *sketch, parts []*sketch) (*petri.Problem, error) {
	b := &builder{src: src, shared: shared, p: &petri.Problem{}}
	all, transitions := append([]*sketch{shared}, parts...), 0
	if len(parts) > 1 || shared.nodes.len > 0 {
		b.uses = map[string]int{}
	}
	for _, n := range all {
		for i := int32(0); i < n.nodes.len && b.uses != nil; i++ {
			b.uses[n.nodes.at(i).id]++
		}
		transitions += n.transitions
	}
	b.p.Transitions, b.last = make([]petri.Transition, 0, transitions), slices.Repeat([]int32{-1}, transitions)
	for _, n := range all {
		b.addNodes(n)
	}
	for _, n := range parts {
		if err := b.addArcs(n); err != nil {
			return nil, err
		}
	}
	// A read arc gives its tokens back, which would undo a reset.
	for _, r := range b.reads {
		if slices.ContainsFunc(src.Effects[r.transition].Moves, func(m transfer.Move) bool { return m.From == r.place }) {
			return nil, src.Errorf(r.line, "transition %q both reads and resets %q; make the read arc an ordinary one", b.p.Transitions[r.transition].Name, b.p.Places[r.place])
		}
	}
	if b.uses != nil { // Names were made up, and the limits hold for the sum.
		err := cmp.Or(b.p.Validate(), sizes.Admit("place", "p", len(b.p.Places)-1, sizes.MaxPlaces),
			sizes.Admit("transition", "t", len(b.p.Transitions)-1, sizes.MaxTransitions))
		if err != nil {
			return nil, src.Errorf(0, "%w", err)
		}
	}
	if err := formula.SetInit(src, b.p); err != nil {
		return nil, err
	}
	return b.p, b.addComplements()
}

// addNodes numbers the nodes of a page before those of the pages within it.
func (b *builder) addNodes(n *sketch) {
	slices.SortStableFunc(n.declared, func(i, j int32) int { return int(n.nodes.at(i).page - n.nodes.at(j).page) })
	for _, i := range n.declared {
		v := n.nodes.at(i)
		if k, isShared := b.shared.index[cmp.Or(v.label, v.id)]; isShared && n != b.shared && b.shared.nodes.at(k).kind == v.kind {
			v.number = b.shared.nodes.at(k).number
			continue
		}
		name, label := v.id, v.label
		if n != b.shared && b.uses[name] > 1 {
			name = n.id + "." + name
		} else if n != b.shared && b.uses != nil && cmp.Or(label, name) == name {
			label = n.id + "." + name // TAPAAL's queries call it so.
		}
		switch {
		case v.kind == place:
			v.number = int32(len(b.p.Places))
			if v.tokens > 0 {
				b.p.Init = append(b.p.Init, petri.Entry{Place: int(v.number), Tokens: v.tokens})
			}
			if v.isParametric {
				b.p.Parametric = append(b.p.Parametric, int(v.number))
			}
			if v.isComplement {
				b.p.Complements = append(b.p.Complements, int(v.number))
			}
			b.p.Places, b.p.Labels, b.places = append(b.p.Places, name), append(b.p.Labels, label), append(b.places, v)
		case n.subprocess[v.id]:
			v.number = refined
		default:
			v.number = int32(len(b.p.Transitions))
			b.p.Transitions = append(b.p.Transitions, petri.Transition{Name: name, Label: label})
		}
	}
}

// resolve follows references to the place or transition that a node stands for.
func (n *sketch) resolve(i, line int32) (*node, error) {
	end := n.nodes.at(i)
	for steps := n.nodes.len; end.kind >= placeReference; end = n.nodes.at(end.number) {
		if steps--; steps < 0 {
			return nil, n.src.Errorf(int(line), "the references from %q form a cycle", n.nodes.at(i).id)
		}
	}
	if end.kind == undeclared {
		return nil, n.src.Errorf(int(line), "no place or transition has the id %.200q", end.id)
	}
	for alias := n.nodes.at(i); alias.kind >= placeReference; { // Shorten the way for the next arc.
		if (alias.kind == placeReference) != (end.kind == place) {
			return nil, n.src.Errorf(int(alias.line), "the %s %q refers to a %s", alias.kind, alias.id, end.kind)
		}
		next := n.nodes.at(alias.number)
		*alias, alias = *end, next
	}
	return end, nil
}

// ends returns the place and the transition of an arc.
func (n *sketch) ends(a *arc) (p, t *node, isInput bool, err error) {
	source, err1 := n.resolve(a.source, a.line)
	target, err2 := n.resolve(a.target, a.line)
	switch {
	case err1 != nil || err2 != nil:
		return nil, nil, false, cmp.Or(err1, err2)
	case source.kind == target.kind:
		return nil, nil, false, n.src.Errorf(int(a.line), "the arc from %q to %q joins two %ss", source.id, target.id, source.kind)
	case source.kind == place:
		return source, target, true, nil
	}
	return target, source, false, nil
}

// addArcs chains the arcs of each transition, and then adds them up one transition at a time.
func (b *builder) addArcs(n *sketch) error {
	before := make([]int32, n.arcs.len)
	var touched []int32
	for i := range n.arcs.len {
		_, t, _, err := n.ends(n.arcs.at(i))
		if err != nil {
			return err
		}
		if t.number == refined {
			continue
		}
		if b.last[t.number] < 0 {
			touched = append(touched, t.number)
		}
		b.last[t.number], before[i] = i, b.last[t.number]
	}
	var arcs input.Arcs
	for _, number := range touched {
		t := &b.p.Transitions[number] // If it is shared, it may have arcs already.
		arcs.In, arcs.Out, arcs.Read = append(arcs.In[:0], t.Pre...), append(arcs.Out[:0], t.Post...), arcs.Read[:0]
		for ; b.last[number] >= 0; b.last[number] = before[b.last[number]] {
			a := n.arcs.at(b.last[number])
			p, _, isInput, _ := n.ends(a) // It has passed above.
			if a.resets {
				if err := b.addReset(int(number), p, a); err != nil {
					return err
				}
				continue
			}
			switch e := (petri.Entry{Place: int(p.number), Tokens: a.weight}); {
			case a.reads:
				arcs.Read, b.reads = append(arcs.Read, e), append(b.reads, reading{int(number), int(p.number), int(a.line)})
			case a.both:
				arcs.In, arcs.Out = append(arcs.In, e), append(arcs.Out, e)
			case isInput:
				arcs.In = append(arcs.In, e)
			default:
				arcs.Out = append(arcs.Out, e)
			}
		}
		if err := cmp.Or(arcs.Fill(t), b.src.Ctx.Err()); err != nil {
			return b.src.Errorf(0, "transition %q: %w", t.Name, err)
		}
	}
	return nil
}

// addReset lets a transition empty a place, after it has taken its inputs and before it gives its outputs.
func (b *builder) addReset(t int, p *node, a *arc) error {
	if b.places[p.number].capacity > 0 {
		return b.src.Errorf(int(a.line), "a reset of the place %q, which has a capacity: %w", p.id, input.ErrNotMonotone)
	}
	effect := b.src.Effects[t]
	if i, found := slices.BinarySearchFunc(effect.Moves, int(p.number), func(m transfer.Move, place int) int { return m.From - place }); !found {
		effect.Moves = slices.Insert(effect.Moves, i, transfer.Move{From: int(p.number), To: []petri.Marking{nil}})
	}
	b.src.Effects[t] = effect
	return nil
}

// addComplements translates capacities. The complement of a place holds its
// free room, so a transition can fire just when its result fits.
func (b *builder) addComplements() error {
	p, complements := b.p, map[int]int{}
	var taken map[string]int
	for place, v := range b.places {
		if v.capacity == 0 {
			continue
		}
		room := v.capacity - p.Init.At(place)
		if room < 0 || p.IsParametric(place) {
			return b.src.Errorf(int(v.line), "place %q starts above its capacity of %d", p.Places[place], v.capacity)
		}
		if taken == nil {
			taken = input.PlaceDirectory(&p.Net).ByName
			maps.Copy(taken, input.TransitionDirectory(&p.Net).ByName)
		}
		name := p.Places[place] + ".free"
		for _, used := taken[name]; used; _, used = taken[name] {
			name += "'"
		}
		b.src.Note("%s: the place %q stands for the capacity of %q", b.src.Name, name, p.Places[place])
		taken[name], complements[place] = place, len(p.Places)
		if room > 0 {
			p.Init = append(p.Init, petri.Entry{Place: len(p.Places), Tokens: room})
		}
		p.Complements = append(p.Complements, len(p.Places))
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
	return nil
}
