package process

import "time"

// CloseWatch is how often a Meter should look at a tree that is Unwaited.
const CloseWatch = 2 * time.Millisecond

// A Meter adds up the CPU time of every process that it has seen, as it last saw it.
//
// The kernel credits a parent with the time of each child that it waits for. A parent that
// ignores SIGCHLD waits for none, and their time then shows only while they live. So a meter
// misses what a process does after the last look, and gives a lower bound. The zero value has seen none.
type Meter struct {
	seen  map[identity]time.Duration
	total time.Duration
}

// An identity tells a process from an earlier one with the same number.
type identity struct {
	pid   int
	start int64
}

// Add takes in a snapshot, and returns the time of all the processes so far.
func (m *Meter) Add(t Tree) time.Duration {
	if m.seen == nil {
		m.seen = map[identity]time.Duration{}
	}
	for i, u := range t.usages {
		id := identity{t.PIDs[i], u.start}
		if u.own > m.seen[id] {
			m.total += u.own - m.seen[id]
			m.seen[id] = u.own
		}
	}
	return m.total
}
