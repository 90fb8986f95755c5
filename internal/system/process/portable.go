//go:build !linux || portable

package process

import (
	"os"
	"runtime"
	"syscall"
	"time"

	"github.com/shirou/gopsutil/v4/cpu"
	ps "github.com/shirou/gopsutil/v4/process"
	"golang.org/x/sys/unix"
)

// AdoptOrphans does nothing, as only Linux has a call for it.
func AdoptOrphans() error { return nil }

// Leader starts a child in a group of its own.
func Leader() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setpgid: true} }

func adviseHugePages([]byte) {}

// PeakOf returns the most bytes that a child had in memory.
func PeakOf(ended *syscall.Rusage) int64 {
	peak := int64(ended.Maxrss) //nolint:unconvert // It has 32 bits on some machines.
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak << 10
}

// Resident returns the bytes that this process has in memory.
func Resident() int64 { return usageOf(os.Getpid()).resident }

// CPUModel names the processor, or returns "".
func CPUModel() string {
	if info, _ := cpu.Info(); len(info) > 0 {
		return info[0].ModelName
	}
	return ""
}

func usageOf(pid int) (u usage) {
	p := ps.Process{Pid: int32(pid)}
	if times, err := p.Times(); err == nil {
		u.own = time.Duration((times.User + times.System) * float64(time.Second))
	}
	if memory, err := p.MemoryInfo(); err == nil {
		u.resident = int64(memory.RSS)
	}
	return u
}

// childFinder counts an orphan as a child of the leader of its group.
func childFinder() func(pid int) []int {
	pids, _ := ps.Pids()
	parents, groups := map[int]int{}, map[int]int{}
	for _, pid := range pids {
		if parent, err := (&ps.Process{Pid: pid}).Ppid(); err == nil {
			parents[int(pid)] = int(parent)
			groups[int(pid)], _ = unix.Getpgid(int(pid)) // It may have just ended.
		}
	}
	children := map[int][]int{}
	for pid, parent := range parents {
		if group := groups[pid]; group != pid && group != groups[parent] && group != os.Getpid() {
			parent = group
		}
		children[parent] = append(children[parent], pid)
	}
	return func(pid int) []int { // Each list is given once, as pids that are reused could make a cycle.
		defer delete(children, pid)
		return children[pid]
	}
}
