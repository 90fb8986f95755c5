package process_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"github.com/pcover/pcover/internal/system/process"
)

func TestHashingAnEndlessFileEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 10*time.Millisecond)
	defer cancel()
	if _, err := process.HashFile(ctx, "/dev/zero"); !errors.Is(err, context.DeadlineExceeded) {
		t.Errorf("got %v, want %v", err, context.DeadlineExceeded)
	}
}
