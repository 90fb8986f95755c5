package limit_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"runtime/debug"
	"testing"
	"time"

	"github.com/pcover/pcover/internal/system/limit"
)

func TestWorkThatIgnoresALimitIsLeftBehind(t *testing.T) {
	never := make(chan int)
	defer close(never)
	for want, limits := range map[error][2]int64{limit.ErrTimeout: {int64(time.Millisecond), 0}, limit.ErrMemory: {0, 1 << 20}} {
		ctx, release := limit.Within(t.Context(), time.Duration(limits[0]), limits[1])
		_, err := limit.Await(ctx, func() (int, error) { return <-never, nil })
		release()
		if !errors.Is(err, want) || limit.Cause(fmt.Errorf("reading: %w", err)) != want.Error() {
			t.Errorf("got %v, want %v", err, want)
		}
	}
}

func TestAChildsMemoryCounts(t *testing.T) {
	ctx, release := limit.Within(t.Context(), time.Minute, 100<<20)
	defer release()
	cmd := exec.CommandContext(ctx, "tail", "-n", "1")
	zeros, err := os.Open("/dev/zero") // One line with no end, which tail must hold.
	if err != nil {
		t.Fatal(err)
	}
	defer zeros.Close()
	cmd.Stdin = io.LimitReader(zeros, 4<<30)
	_ = cmd.Run()
	if !errors.Is(context.Cause(ctx), limit.ErrMemory) {
		t.Error(context.Cause(ctx))
	}
}

func TestASmallLimitLeavesRoomForTheProgramItself(t *testing.T) {
	for _, c := range []struct {
		name                string
		memory, least, most int64
	}{
		{"small", 32 << 20, 12 << 20, 16 << 20},
		{"large", 4 << 30, 2900 << 20, 3 << 30},
	} {
		_, release := limit.Within(t.Context(), 0, c.memory)
		got := debug.SetMemoryLimit(-1)
		release()
		if got < c.least || got > c.most {
			t.Errorf("%s: the collector may fill %d bytes, want from %d to %d", c.name, got, c.least, c.most)
		}
	}
}
