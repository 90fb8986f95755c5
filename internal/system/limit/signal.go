package limit

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

// Process returns the context of a command. It ends at the first Ctrl-C or
// SIGTERM. The second ends the process.
func Process() context.Context {
	ctx, cancel := context.WithCancelCause(context.Background())
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		signal.Stop(signals)
		cancel(ErrInterrupted)
	}()
	return ctx
}
