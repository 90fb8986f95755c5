package main

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/testkit/testenv"
)

func writeProgram(t *testing.T, dir, name, content string) {
	t.Helper()
	if err := os.Chmod(testenv.Write(t, dir, name, content), 0o755); err != nil {
		t.Fatal(err)
	}
}

func TestASignalEndsThePluginsChild(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGHUP, syscall.SIGQUIT, syscall.SIGTERM} {
		dir := t.TempDir()
		testenv.Write(t, dir, "a.net", "tr t a -> b")
		// The child holds a pipe, which therefore ends when the child does.
		writeProgram(t, dir, "wrapper.sh", "#!/bin/sh\nsh -c 'echo; sleep 30; echo survived' >pipe\n")
		if err := syscall.Mkfifo(dir+"/pipe", 0o600); err != nil {
			t.Fatal(err)
		}
		cmd := exec.CommandContext(t.Context(), "sh", "-c", "ulimit -c 0; exec pcover member a.net --marking b=1 --plugin w=./wrapper.sh")
		cmd.Dir = dir
		if err := cmd.Start(); err != nil {
			t.Fatal(err)
		}
		pipe, err := os.Open(dir + "/pipe")
		if err != nil {
			t.Fatal(err)
		}
		_, _ = pipe.Read(make([]byte, 1))
		_ = cmd.Process.Signal(signal)
		if n, _ := pipe.Read(make([]byte, 1)); n > 0 || cmd.Wait() == nil {
			t.Errorf("%v: the child lives on, or pcover has succeeded", signal)
		}
		pipe.Close()
	}
}

func TestAPluginsFilesAreHashedAndPacked(t *testing.T) {
	testenv.Need(t, "python3", "tar")
	dir := t.TempDir()
	writeProgram(t, dir, "two/mine.py", "#!/usr/bin/env python3\nimport sys, mylib, more.answer\n"+
		"sys.stdin.readline()\nfor _ in sys.stdin: print(mylib.yes, flush=True)\n")
	testenv.Write(t, dir, "two/mylib.py", "yes = 'true'\n")
	testenv.Write(t, dir, "two/more/answer.py", "")
	run := []string{"bench", "run", "textbook", "--include", "example/limit", "--plugin", "mine=two/mine.py"}
	named := append(run, "--plugin-file", "mine=two/mylib.py", "--plugin-file", "mine=two/more", "--out", "named")
	redo := func(status int, campaign string) {
		there := t.TempDir()
		call(t, 0, there, "pcover", "bench", "pack", filepath.Join(dir, campaign), "--out", "packed.tar.gz")
		call(t, 0, there, "tar", "-xf", "packed.tar.gz")
		call(t, status, there, "packed/redo.sh")
	}
	call(t, 0, dir, "pcover", append(run, "--out", "unnamed")...)
	redo(1, "unnamed")
	call(t, 0, dir, "pcover", named...)
	redo(0, "named")

	stored, _ := filepath.Glob(dir + "/named/*.jsonl")
	want := firstWord(call(t, 0, dir+"/two", "sh", "-c", "sha256sum mine.py more/answer.py mylib.py | sha256sum"))
	if got := testenv.Read(t, stored[0]); strings.Count(got, want) != 2 {
		t.Errorf("the tool and the comparison should have the hash %s: %s", want, got)
	}
	testenv.Write(t, dir, "two/mylib.py", "yes = 'null'\n")
	call(t, 1, dir, "pcover", named...)
	call(t, 1, dir, "pcover", "bench", "pack", "named")
	call(t, 2, dir, "pcover", append(run, "--plugin-file", "other=two/mylib.py")...)
}

// The server leaves its parent and its process group. It spends 20 ms on each marking, and
// then stays for as long as it can, with a lock on a file.
const detached = `#!/usr/bin/env python3
import fcntl, os, sys, time
sys.stdin.readline()
(questions, ask), (answers, answer) = os.pipe(), os.pipe()
if (child := os.fork()) == 0:
    os.setsid()
    if os.fork() == 0:
        for fd in (0, 1, 2, ask): os.close(fd)
        fcntl.flock(lock := open("lock", "w"), fcntl.LOCK_EX)
        while os.read(questions, 1):
            until = time.process_time() + 0.02
            while time.process_time() < until: pass
            os.write(answer, b"x")
        time.sleep(30)
    os._exit(0)
os.waitpid(child, 0)
for _ in sys.stdin:
    os.write(ask, b"x")
    os.read(answers, 1)
    print("true", flush=True)
`

func TestADetachedServerIsCountedAndEnded(t *testing.T) {
	testenv.Need(t, "python3")
	if runtime.GOOS != "linux" {
		t.Skip("only Linux adopts orphans")
	}
	dir := t.TempDir()
	writeProgram(t, dir, "detached.py", detached)
	testenv.Write(t, dir, "a.net", "tr t a -> b")
	var workload strings.Builder
	for tokens := 1; tokens <= 10; tokens++ {
		fmt.Fprintf(&workload, `{"version":1,"marking":{"b":%d}}`+"\n", tokens)
	}
	testenv.Write(t, dir, "ten.jsonl", workload.String())
	out := call(t, 0, dir, "pcover", "compare", "a.net", "--replay", "ten.jsonl", "--invariants", "d", "--plugin", "d=./detached.py", "--json")
	var answer struct{ Comparisons []engine.Comparison }
	if err := json.Unmarshal([]byte(out), &answer); err != nil {
		t.Fatal(err)
	}
	if d := answer.Comparisons[0].Invariants[0]; d.Seconds-d.BuildSeconds < 0.19 {
		t.Errorf("the tests cost %.3f s, want at least the server's 0.2 s", d.Seconds-d.BuildSeconds)
	}
	lock, err := os.Open(dir + "/lock")
	if err != nil {
		t.Fatal(err)
	}
	defer lock.Close()
	if err := syscall.Flock(int(lock.Fd()), syscall.LOCK_EX|syscall.LOCK_NB); err != nil {
		t.Errorf("the server still has its lock (%v), want it ended", err)
	}
}
