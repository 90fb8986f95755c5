package process

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync/atomic"
)

// firstHeap is how far the heap grows before it is first collected. Go's own is 4 MiB.
const firstHeap = 32 << 20

var prepared atomic.Bool //nolint:gochecknoglobals // The heap belongs to the whole process.

// PrepareHeap is for a process that is about to allocate some megabytes. To fault in the
// pages one by one and to collect them as the heap doubles would be half of a short run.
// It affects the whole process, so it is for commands, and it leaves a user's GOGC alone.
// It does nothing under a small limit on memory, as the first heap would use that up.
func PrepareHeap() {
	memoryLimit := debug.SetMemoryLimit(-1) // This only reads it.
	if os.Getenv("GOGC") != "" || memoryLimit < 2*firstHeap || prepared.Swap(true) {
		return
	}
	usual := debug.SetGCPercent(-1)
	// Once this block is collected, the heap grows into its place.
	adviseHugePages(make([]byte, firstHeap))
	runtime.GC()
	debug.SetGCPercent(100 * firstHeap / (4 << 20))
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
