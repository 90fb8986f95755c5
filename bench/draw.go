package bench

import (
	"cmp"
	"context"
	"fmt"
	"io"

	"github.com/pcover/pcover/bench/internal/suite"
	"github.com/pcover/pcover/internal/system/table"
)

// A Draw is a new suite, which has the nets of others with targets that are drawn at random.
type Draw struct {
	// Suites are as for a Campaign. Out is a folder that is absent or empty.
	Suites []string
	Out    string
	Seed   uint64
	// Targets is the most for one net.
	Targets int
	// Messages is told how many there are, and which nets have none. It may be nil.
	Messages io.Writer
}

// Write makes the folder.
func (d Draw) Write(ctx context.Context) error {
	if d.Out == "" || d.Targets < 1 {
		return optionsf("give a folder for the new suite, and at least one target for each net")
	}
	messages := cmp.Or(d.Messages, io.Discard)
	instances, err := (&Campaign{Suites: d.Suites, Messages: messages}).instances(ctx, "")
	if err != nil {
		return err
	}
	n, err := suite.Drawing{Seed: d.Seed, Targets: d.Targets, Messages: messages}.Write(ctx, instances, d.Out)
	if err == nil {
		fmt.Fprintf(messages, "%s has %s.\n", d.Out, table.Count(n, "instance"))
	}
	return err
}
