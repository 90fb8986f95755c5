// Package process asks the system about this process and its descendants.
//
// On Linux it reads /proc, and adopts orphans. Elsewhere it uses gopsutil and
// process groups, so a descendant that leaves its group escapes. The build tag
// "portable" selects that way on Linux too, where it is tested.
package process

import (
	"os"
	"syscall"
	"time"
)

// A Tree is a snapshot of some processes.
type Tree struct {
	PIDs   []int
	CPU    time.Duration // on Linux, with that of the children they have waited for
	Memory int64         // resident now, or the largest peak of any one
	// Unwaited says that one of them ignores SIGCHLD, so that CPU lacks its children that have ended. See Meter.
	Unwaited bool

	usages []usage // of each of the PIDs
}

// usage is what one process has used. It is zero if the process is gone.
type usage struct {
	own, waited     time.Duration // its CPU time, and that of the children that it has waited for
	start           int64         // when it began, in any unit
	ignoresChildren bool
	resident, peak  int64
}

// Below returns the descendants of this process.
func Below() Tree {
	childrenOf := childFinder()
	return measure(childrenOf(os.Getpid()), childrenOf)
}

// From returns a process and its descendants.
func From(pid int) Tree { return measure([]int{pid}, childFinder()) }

// measure reads a parent before its children. A child that is reaped meanwhile is
// then missed for a moment, and never counted twice.
func measure(roots []int, childrenOf func(int) []int) Tree {
	t := Tree{PIDs: roots}
	var largest int64
	for i := 0; i < len(t.PIDs); i++ {
		u := usageOf(t.PIDs[i])
		t.usages = append(t.usages, u)
		t.CPU += u.own + u.waited
		t.Memory += u.resident
		t.Unwaited = t.Unwaited || u.ignoresChildren
		largest = max(largest, u.peak)
		t.PIDs = append(t.PIDs, childrenOf(t.PIDs[i])...)
	}
	t.Memory = max(t.Memory, largest)
	return t
}

// Kill ends every process of the tree.
func (t Tree) Kill() {
	for _, pid := range t.PIDs {
		_ = syscall.Kill(pid, syscall.SIGKILL) // It may have just ended.
	}
}

// KillGroup ends the group of a child that was started with Leader.
func KillGroup(pid int) { _ = syscall.Kill(-pid, syscall.SIGKILL) } // It may be empty.

// Peak returns the most bytes that this process has had in memory.
func Peak() int64 {
	u := usageOf(os.Getpid())
	return max(u.peak, u.resident)
}
