//go:build linux && !portable

package process_test

import (
	"bufio"
	"io"
	"os/exec"
	"testing"
	"time"

	"github.com/pcover/pcover/internal/system/process"
	"github.com/pcover/pcover/internal/testkit/testenv"
)

// Each child spins until its own clock shows 0.1 s, so the work does not depend on the load.
const unwaited = `
import os, signal, sys, time
signal.signal(signal.SIGCHLD, signal.SIG_IGN)
print(flush=True)
sys.stdin.readline()
for _ in range(3):
    if os.fork() == 0:
        while time.process_time() < 0.1: pass
        time.sleep(0.1)
        os._exit(0)
    try: os.wait()
    except ChildProcessError: pass
print(flush=True)
sys.stdin.readline()
`

func TestAStopwatchCountsChildrenThatNobodyWaitsFor(t *testing.T) {
	testenv.Need(t, "python3")
	cmd := exec.CommandContext(t.Context(), "python3", "-c", unwaited)
	in, _ := cmd.StdinPipe()
	out, _ := cmd.StdoutPipe()
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	lines := bufio.NewReader(out)
	_, _ = lines.ReadString('\n')
	watch := process.StartStopwatch()
	_, _ = io.WriteString(in, "\n")
	_, _ = lines.ReadString('\n')
	got := watch.Elapsed()
	_, _ = in.Close(), cmd.Wait()
	if want := 200 * time.Millisecond; got < want {
		t.Errorf("the watch shows %v of the children's 300ms, want at least %v", got, want)
	}
}
