package supervise

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"
)

// tick is the unit of times in /proc, on every Linux architecture that Go supports.
const tick = 10 * time.Millisecond

// A tree is a snapshot of this process's descendants.
type tree struct {
	pids   []int
	cpu    time.Duration // with that of the children they have waited for
	memory int64         // resident now, or the largest peak of any one
}

// descendants reads a parent before its children. A child that is reaped
// meanwhile is then missed for a moment, and never counted twice.
func descendants() tree {
	var t tree
	var largest int64
	childrenOf := childFinder()
	t.pids = childrenOf(os.Getpid())
	for i := 0; i < len(t.pids); i++ {
		stat := statOf(t.pids[i])
		t.cpu += tick * time.Duration(stat[14]+stat[15]+stat[16]+stat[17])
		t.memory += stat[24] * int64(os.Getpagesize())
		largest = max(largest, peakOf(t.pids[i]))
		t.pids = append(t.pids, childrenOf(t.pids[i])...)
	}
	t.memory = max(t.memory, largest)
	return t
}

func (t tree) kill() {
	for _, pid := range t.pids {
		_ = syscall.Kill(pid, syscall.SIGKILL) // It may have just ended.
	}
}

func procFile(pid int, name string) string { return "/proc/" + strconv.Itoa(pid) + "/" + name }

// childFinder uses the kernel's lists of children, if it has them, and otherwise
// reads the parent of every process.
func childFinder() func(pid int) []int {
	if _, err := os.Stat(procFile(os.Getpid(), "task/"+strconv.Itoa(os.Getpid())+"/children")); err == nil {
		return listedChildren
	}
	children := map[int][]int{}
	entries, _ := os.ReadDir("/proc")
	for _, entry := range entries {
		if pid, err := strconv.Atoi(entry.Name()); err == nil {
			parent := int(statOf(pid)[4])
			children[parent] = append(children[parent], pid)
		}
	}
	return func(pid int) []int { return children[pid] }
}

func listedChildren(pid int) []int {
	var children []int
	lists, _ := filepath.Glob(procFile(pid, "task/*/children"))
	for _, list := range lists {
		data, _ := os.ReadFile(list)
		for word := range strings.FieldsSeq(string(data)) {
			if child, err := strconv.Atoi(word); err == nil {
				children = append(children, child)
			}
		}
	}
	return children
}

// statOf returns the numbers in /proc/PID/stat, indexed as in proc(5). They are
// 0 if the process is gone.
func statOf(pid int) (stat [25]int64) {
	data, _ := os.ReadFile(procFile(pid, "stat"))
	// Field 2 is the program's name in brackets, which may hold anything.
	fields := strings.Fields(string(data[strings.LastIndexByte(string(data), ')')+1:]))
	for i := 0; i < len(fields) && i+3 < len(stat); i++ {
		stat[i+3], _ = strconv.ParseInt(fields[i], 10, 64)
	}
	return stat
}

// peakOf returns the most bytes that the process has had in memory.
func peakOf(pid int) int64 {
	data, _ := os.ReadFile(procFile(pid, "status"))
	_, rest, _ := strings.Cut(string(data), "\nVmHWM:")
	kilobytes, _, _ := strings.Cut(rest, "kB")
	n, _ := strconv.ParseInt(strings.TrimSpace(kilobytes), 10, 64)
	return n << 10
}
