package reference_test

import (
	"bytes"
	"encoding/json"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/transfer"
)

// A mutator makes one small change to a proof or to its net. It changes a proof as JSON,
// so it reaches every field of every version, and knows none of them.
type mutator struct {
	*rand.Rand
	problem *transfer.Problem
}

func pick[T any](r *rand.Rand, items ...T) T { return items[r.IntN(len(items))] }

// near returns a number beside n, or sometimes a huge one. With transfers there is no huge
// one, as the reference then counts token by token.
func (m mutator) near(n int64) int64 {
	if m.problem.IsPlain() && m.IntN(5) == 0 {
		return pick[int64](m.Rand, 1<<32, 1<<62, 1<<62+n, math.MaxInt64-2, math.MaxInt64-1, math.MaxInt64)
	}
	return pick(m.Rand, n+1, n-1, n+1, n-1, 0, 2*n)
}

// net returns the problem with one other count, or with one more parametric place.
func (m mutator) net() *transfer.Problem {
	p := *m.problem
	p.Transitions, p.Targets = slices.Clone(p.Transitions), slices.Clone(p.Targets)
	place := m.IntN(len(p.Places))
	if m.IntN(12) == 0 {
		p.Parametric = slices.Compact(slices.Sorted(slices.Values(append(slices.Clone(p.Parametric), place))))
		return &p
	}
	markings := []*petri.Marking{&p.Init, &p.Init, &p.Targets[0], &p.Targets[0]}
	for i := range p.Transitions {
		markings = append(markings, &p.Transitions[i].Pre, &p.Transitions[i].Post)
	}
	changed, tokens := pick(m.Rand, markings...), make([]int64, len(p.Places))
	for _, e := range *changed {
		tokens[e.Place] = e.Tokens
	}
	tokens[place] = m.near(tokens[place])
	*changed = petri.Dense(tokens...)
	return &p
}

// file returns a proof with one change, which the reader may well refuse.
func (m mutator) file(text []byte) []byte {
	var root map[string]any
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	_ = decoder.Decode(&root) // It has been written by proof.Write.
	fields := slices.DeleteFunc(slices.Sorted(maps.Keys(root)), func(field string) bool {
		return field == "format" || field == "version" || field == "verdict"
	})
	if len(fields) > 0 {
		field := pick(m.Rand, fields...)
		root[field] = m.value(root[field])
	}
	changed, _ := json.Marshal(root)
	return changed
}

// value changes v itself, or more often something within it.
func (m mutator) value(v any) any {
	switch v := v.(type) {
	case json.Number:
		n, _ := v.Int64()
		return pick[any](m.Rand, m.near(n), m.near(n), m.near(n), m.near(n), "omega")
	case bool:
		return !v
	case string:
		return m.otherName(v)
	case []any:
		return m.array(v)
	}
	return m.object(v.(map[string]any))
}

func (m mutator) otherName(name string) any {
	switch {
	case name == "omega":
		return json.Number(strconv.Itoa(m.IntN(4)))
	case slices.Contains(m.problem.Places, name):
		return pick(m.Rand, m.problem.Places...)
	}
	return pick(m.Rand, m.problem.Transitions...).Name
}

func (m mutator) array(items []any) []any {
	if len(items) == 0 {
		return items
	}
	i, j := m.IntN(len(items)), m.IntN(len(items))
	switch m.IntN(8) {
	case 0:
		return slices.Delete(items, i, i+1)
	case 1:
		items[i], items[j] = items[j], items[i]
	case 2: // Add a changed copy.
		var twin any
		text, _ := json.Marshal(items[i])
		decoder := json.NewDecoder(bytes.NewReader(text))
		decoder.UseNumber()
		_ = decoder.Decode(&twin)
		return slices.Insert(items, j, m.value(twin))
	default:
		items[i] = m.value(items[i])
	}
	return items
}

func (m mutator) object(members map[string]any) map[string]any {
	place := pick(m.Rand, m.problem.Places...)
	if len(members) == 0 {
		return map[string]any{place: 1}
	}
	key := pick(m.Rand, slices.Sorted(maps.Keys(members))...)
	switch choice := m.IntN(8); {
	case choice == 0:
		delete(members, key)
	case choice == 1 && slices.Contains(m.problem.Places, key):
		members[place] = members[key]
	case choice <= 2 && key == "fire":
		members["times"] = m.near(2)
	case choice <= 2 && (key == "siphon" || key == "trap"):
		members[pick(m.Rand, "siphon", "trap")] = members[key]
		if len(members) > 1 && members["siphon"] != nil && members["trap"] != nil {
			delete(members, key)
		}
	default:
		members[key] = m.value(members[key])
	}
	return members
}
