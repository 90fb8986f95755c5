//go:build linux && !portable

package process

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// tick is the unit of times in /proc, on every Linux architecture that Go supports.
const tick = 10 * time.Millisecond

// AdoptOrphans makes this process the parent of each descendant that loses its own.
func AdoptOrphans() error { return unix.Prctl(unix.PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0) }

// Leader starts a child in a group of its own. On Linux, it is killed when the
// thread that started it ends.
func Leader() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true, Pdeathsig: syscall.SIGKILL}
}

// adviseHugePages has the kernel fault in the block 2 MiB at a time. Many systems, such as
// Ubuntu, do so only when asked.
func adviseHugePages(block []byte) { _ = unix.Madvise(block, unix.MADV_HUGEPAGE) } // The kernel may lack them.

// PeakOf returns the most bytes that a child had in memory.
func PeakOf(ended *syscall.Rusage) int64 { return int64(ended.Maxrss) << 10 } //nolint:unconvert // It has 32 bits on some machines.

// Resident returns the bytes that this process has in memory.
func Resident() int64 { return statOf(os.Getpid())[24] * int64(os.Getpagesize()) }

// CPUModel names the processor, or returns "".
func CPUModel() string {
	info, _ := os.ReadFile("/proc/cpuinfo")
	for line := range strings.Lines(string(info)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == "model name" {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

func usageOf(pid int) usage {
	stat := statOf(pid)
	return usage{
		// This is the clock that clock_getcpuclockid(3) gives. It is finer than the ticks of /proc.
		own:    clock(int32(^pid<<3 | 2)),
		waited: tick * time.Duration(stat[16]+stat[17]),
		start:  stat[22],

		ignoresChildren: stat[33]&(1<<(syscall.SIGCHLD-1)) != 0,

		resident: stat[24] * int64(os.Getpagesize()),
		peak:     peakOf(pid),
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
func statOf(pid int) (stat [34]int64) {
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
