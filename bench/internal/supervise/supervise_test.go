package supervise_test

import (
	"context"
	"os"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/pcover/pcover/bench/internal/supervise"
	"github.com/pcover/pcover/internal/testkit/testenv"
)

// The test binary is also the supervisor.
func TestMain(m *testing.M) {
	if len(os.Args) == 2 && os.Args[1] == "supervise" {
		if supervise.Serve(context.Background(), os.Stdin, os.Stdout) != nil {
			os.Exit(1)
		}
		return
	}
	m.Run()
}

func TestLimitsCoverDescendants(t *testing.T) {
	for script, want := range map[string]supervise.Report{
		"echo out; echo err >&2; exit 7":             {Status: 7, Stdout: []byte("out\n"), Stderr: []byte("err\n")},
		"sleep 600 & echo left":                      {Stdout: []byte("left\n")},
		"(sh -c 'while :; do :; done' &); sleep 600": {Exceeded: "cpu", Signal: syscall.SIGKILL},
		"head -c 2000000000 /dev/zero | tail -n 1":   {Exceeded: "memory", Signal: syscall.SIGKILL},
	} {
		request := supervise.Request{Args: []string{"sh", "-c", script}, CPU: 10 * time.Second, Wall: time.Minute, Memory: 50 << 20}
		if want.Exceeded == "cpu" {
			request.CPU = 200 * time.Millisecond
		}
		got, err := supervise.Run(t.Context(), []string{os.Args[0], "supervise"}, request)
		if err != nil || got.Exceeded != want.Exceeded || got.Signal != want.Signal || got.Signal == 0 && got.Status != want.Status ||
			string(got.Stdout) != string(want.Stdout) || !strings.HasPrefix(string(got.Stderr), string(want.Stderr)) {
			t.Errorf("%s: %+.80v, %v", script, got, err)
		}
	}
}

func TestALimitCoversChildrenThatNobodyWaitsFor(t *testing.T) {
	testenv.Need(t, "python3")
	// No child comes near the limit, and together they take many times as much.
	const script = `
import os, signal, time
signal.signal(signal.SIGCHLD, signal.SIG_IGN)
for _ in range(100):
    if os.fork() == 0:
        while time.process_time() < 0.03: pass
        os._exit(0)
    try: os.wait()
    except ChildProcessError: pass
`
	request := supervise.Request{Args: []string{"python3", "-c", script}, CPU: 500 * time.Millisecond}
	got, err := supervise.Run(t.Context(), []string{os.Args[0], "supervise"}, request)
	if err != nil || got.Exceeded != "cpu" {
		t.Errorf("exceeded %q after %v (%v), want cpu", got.Exceeded, got.CPU, err)
	}
}
