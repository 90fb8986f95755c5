package schedule

import (
	"context"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/internal/nets/cost"
)

// Code behind an exported function cannot be handed a meter, so it finds one in its context.

type meterKey struct{}

// An account is a meter, with the account that its work is charged to as well.
type account struct {
	meter *cost.Meter
	outer *account
}

// WithMeter returns a context in which Charge spends on this meter alone.
func WithMeter(ctx context.Context, meter *cost.Meter) context.Context {
	return context.WithValue(ctx, meterKey{}, &account{meter: meter})
}

// WithBudget returns a context in which Charge fails after so much work, and the meter that counts
// it. The context itself does not end then, so an answer that was found in time can still be proved.
func WithBudget(ctx context.Context, work int64) (context.Context, *cost.Meter) {
	outer, _ := ctx.Value(meterKey{}).(*account)
	meter := cost.NewMeter(ctx, work)
	return context.WithValue(ctx, meterKey{}, &account{meter, outer}), meter
}

// Charge spends work on the meters of ctx. It returns the cause if ctx has ended, and
// otherwise cover.ErrUndecided if one of the meters says to stop.
func Charge(ctx context.Context, work int64) (err error) {
	for a, _ := ctx.Value(meterKey{}).(*account); a != nil; a = a.outer {
		if !a.meter.Spend(work) {
			err = cover.ErrUndecided
		}
	}
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return err
}
