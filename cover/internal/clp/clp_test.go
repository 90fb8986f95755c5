package clp_test

import (
	"context"
	"math"
	"sync"
	"testing"

	"github.com/pcover/pcover/cover/internal/clp"
)

// Minimise x + y with 2x + y ≥ lower and −x ≥ −1.
func small(ctx context.Context, t *testing.T) *clp.Solver {
	t.Helper()
	s, err := clp.New(ctx, clp.Matrix{Starts: []int32{0, 2, 3}, Rows: []int32{0, 1, 0}, Values: []float64{2, -1, 1}}, []float64{1, 1}, []float64{0, -1})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

func TestModelsWorkSideBySide(t *testing.T) {
	var models sync.WaitGroup
	for range 4 {
		s := small(t.Context(), t)
		models.Go(func() {
			for lower := 3.0; lower < 300; lower++ {
				s.SetLower(0, lower)
				s.Allow(1, true)
				if got := s.Solve(100); got.Status != clp.Optimal || math.Abs(got.Primal[0]-1)+math.Abs(got.Primal[1]-(lower-2)) > 1e-6 {
					t.Errorf("%g: %+v", lower, got)
				}
				s.Allow(1, false)
				if got := s.Solve(100); got.Status != clp.Infeasible {
					t.Errorf("%g without y: %+v", lower, got)
				}
			}
		})
	}
	models.Wait()
}
