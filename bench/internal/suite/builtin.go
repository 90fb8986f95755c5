package suite

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/atomicfile"
)

// An entry is a net of a built-in suite. Its verdict, if it has one, follows from how
// the net is built, and the tests confirm the small ones by brute force.
type entry struct {
	name    string
	verdict engine.Verdict
	build   func() *sketch
}

const safe, unsafe = engine.Uncoverable, engine.Coverable

// A Builtin is a suite whose nets pcover makes itself.
type Builtin struct {
	Name, About string
	entries     func() []entry
}

// Builtins declares them all.
func Builtins() []Builtin {
	return []Builtin{
		{"demo", "families on which the paper's tools differ", demo},
		{"textbook", "protocols, safe and buggy", textbook},
		{"growth", "families at growing sizes", growth},
		{"sweep", "easy shapes, by factors of ten", sweep},
		{"random", "small nets, half with large weights", random},
	}
}

func builtin(name string) []entry {
	for _, b := range Builtins() {
		if b.Name == name {
			return b.entries()
		}
	}
	return nil
}

func builtinNames() (names []string) {
	for _, b := range Builtins() {
		names = append(names, b.Name)
	}
	return names
}

func textbook() []entry {
	return []entry{
		{"example/limit", safe, func() *sketch { return paperExample("p1 p2 p3") }},
		{"example/doubling", unsafe, func() *sketch { return paperExample("p2*9 p3*4") }},
		{"example/one-way-door", safe, func() *sketch { return oneWayDoor(1) }},
		{"mutex/lock-4", safe, func() *sketch { return lock(4, false) }},
		{"mutex/lock-4-buggy", unsafe, func() *sketch { return lock(4, true) }},
		{"mutex/lock-dead-admin", safe, func() *sketch { return lockWithAdmin(false) }},
		{"mutex/lock-live-admin-buggy", unsafe, func() *sketch { return lockWithAdmin(true) }},
		{"mutex/peterson", safe, func() *sketch { return peterson(false) }},
		{"mutex/peterson-buggy", unsafe, func() *sketch { return peterson(true) }},
		{"mutex/flags", safe, func() *sketch { return flags(false) }},
		{"mutex/flags-buggy", unsafe, func() *sketch { return flags(true) }},
		{"mutex/ring-6", safe, func() *sketch { return ring(6, false) }},
		{"mutex/ring-6-buggy", unsafe, func() *sketch { return ring(6, true) }},
		{"readers-writers/5", safe, func() *sketch { return readersWriters(5, false) }},
		{"readers-writers/5-buggy", unsafe, func() *sketch { return readersWriters(5, true) }},
		{"readers-writers/dead-upgrade", safe, deadUpgrade},
		{"kanban/3x2-overfull", safe, func() *sketch { return kanban(3, 2, 3) }},
		{"kanban/3x2-full", unsafe, func() *sketch { return kanban(3, 2, 2) }},
		{"philosophers/5", safe, func() *sketch { return philosophers(5, false) }},
		{"philosophers/5-buggy", unsafe, func() *sketch { return philosophers(5, true) }},
		{"philosophers/4-deadlock", unsafe, func() *sketch { return starving(4, false) }},
		{"philosophers/4-butler", safe, func() *sketch { return starving(4, true) }},
		{"buffer/8", safe, func() *sketch { return buffer(8, false) }},
		{"buffer/8-buggy", unsafe, func() *sketch { return buffer(8, true) }},
	}
}

// growth scales families in places, by 10 and 100, and in tokens, up to 10⁹.
func growth() []entry {
	var entries []entry
	both := func(name string, n int, build func(n int, buggy bool) *sketch) {
		entries = append(entries,
			entry{fmt.Sprintf("%s/%d-safe", name, n), safe, func() *sketch { return build(n, false) }},
			entry{fmt.Sprintf("%s/%d-unsafe", name, n), unsafe, func() *sketch { return build(n, true) }})
	}
	wanted := func(cards int, reachable bool) int {
		if reachable {
			return cards
		}
		return cards + 1
	}
	for _, n := range []int{10, 100, 1000} {
		both("places/lock", n, lock)
		both("places/ring", n, ring)
		both("places/philosophers", n, philosophers)
		both("places/kanban", n, func(n int, reachable bool) *sketch { return kanban(n, 2, wanted(2, reachable)) })
	}
	for _, n := range []int{10, 1000, 1_000_000, 1_000_000_000} {
		both("tokens/kanban", n, func(n int, reachable bool) *sketch { return kanban(4, n, wanted(n, reachable)) })
		both("tokens/readers-writers", n, readersWriters)
		both("tokens/buffer", n, buffer)
	}
	return entries
}

func builtinInstances(suite string, entries []entry, dir string) []Instance {
	instances := make([]Instance, len(entries))
	for i, e := range entries {
		instances[i] = Instance{
			Instance: result.Instance{Suite: suite, Name: e.name + ".spec", Expected: e.verdict},
			Path:     filepath.Join(dir, e.name+".spec"),
			content:  func() ([]byte, error) { return e.build().spec() },
		}
	}
	return instances
}

// Materialize writes the file of a built-in instance, if it is not there yet.
func (i Instance) Materialize() error {
	if _, err := os.Stat(i.Path); err == nil || i.content == nil {
		return nil
	}
	data, err := i.content()
	if err == nil {
		err = os.MkdirAll(filepath.Dir(i.Path), 0o777)
	}
	if err != nil {
		return err
	}
	// Shards that start together write the same bytes.
	return atomicfile.Replace(i.Path, atomicfile.Bytes(data))
}

// Export writes a built-in suite and its expected.tsv into a new folder.
func Export(name, dir string) error {
	entries := builtin(name)
	if entries == nil {
		names := builtinNames()
		last := len(names) - 1
		return fmt.Errorf("%q is not a built-in suite: choose %s or %s", name, strings.Join(names[:last], ", "), names[last])
	}
	if existing, _ := os.ReadDir(dir); len(existing) > 0 {
		return fmt.Errorf("%s is not empty", dir)
	}
	expected := "instance\texpected\n"
	for _, i := range builtinInstances(name, entries, dir) {
		if err := i.Materialize(); err != nil {
			return err
		}
		expected += i.Name + "\t" + string(cmp.Or(i.Expected, "unknown")) + "\n"
	}
	return atomicfile.Create(filepath.Join(dir, "expected.tsv"), atomicfile.Bytes([]byte(expected)))
}
