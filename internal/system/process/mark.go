package process

import (
	"bytes"
	"crypto/rand"
	"fmt"
	"os"
	"os/exec"
	"slices"
	"syscall"
)

// A Mark is an entry in a child's environment, which all that the child starts inherit. After
// AdoptOrphans, a descendant that has left its parent and its group is a child of this
// process, and the mark still tells whose it is.
type Mark string

// NewMark gives a command a mark of its own, before it is started.
func NewMark(cmd *exec.Cmd) Mark {
	mark := "PCOVER_CHILD=" + rand.Text()
	cmd.Env = append(cmd.Environ(), mark)
	return Mark(mark)
}

// Tree returns the marked child, its orphans, and all their descendants.
func (m Mark) Tree(child int) Tree {
	childrenOf := childFinder()
	return measure(append(m.orphans(child, childrenOf), child), childrenOf)
}

func (m Mark) orphans(child int, childrenOf func(int) []int) []int {
	return slices.DeleteFunc(childrenOf(os.Getpid()), func(pid int) bool {
		// Where there is no such file, no orphan is adopted either.
		environment, _ := os.ReadFile(fmt.Sprintf("/proc/%d/environ", pid))
		return pid == child || !bytes.Contains(environment, []byte(m))
	})
}

// End kills a marked child that came from Start, with all that it has started, and waits
// for them.
func (m Mark) End(child int, exited <-chan struct{}) {
	var killed []int
	select {
	case <-exited: // Its number may be another process's by now.
	default:
		killed = killTree(From(child))
	}
	KillGroup(child)
	for {
		// One may start another while they are being killed.
		childrenOf := childFinder()
		orphans := m.orphans(child, childrenOf)
		orphans = slices.DeleteFunc(orphans, func(pid int) bool { return slices.Contains(killed, pid) })
		if len(orphans) == 0 {
			break
		}
		killed = append(killed, killTree(measure(orphans, childrenOf))...)
	}
	<-exited
	// A parent comes before its children, which are ours once it has ended.
	for _, pid := range killed {
		if pid != child {
			reap(pid)
		}
	}
	for reap(-child) { // These are the rest of its group.
	}
}

func killTree(t Tree) []int {
	t.Kill()
	return t.PIDs
}

// reap waits for a process that has been killed, and reports whether it was a child of this one.
func reap(pid int) bool {
	for {
		_, err := syscall.Wait4(pid, nil, 0, nil)
		if err != syscall.EINTR {
			return err == nil
		}
	}
}
