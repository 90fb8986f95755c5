package process

import (
	"runtime/debug"
	"testing"
)

func TestASmallLimitOnMemoryHoldsBackTheFirstHeap(t *testing.T) {
	t.Setenv("GOGC", "")
	defer prepared.Store(prepared.Swap(false))
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(firstHeap))
	PrepareHeap()
	if prepared.Load() {
		t.Error("the heap is prepared under a limit of its own size; want it left alone")
	}
}
