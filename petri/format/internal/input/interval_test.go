package input_test

import (
	"testing"

	"github.com/pcover/pcover/petri/format/internal/input"
)

func TestOnlyAnIntervalThatHoldsZeroAllowsNoDelay(t *testing.T) {
	for interval, want := range map[string]bool{
		"[0,0]": true, "[0,5]": true, "[0,5[": true, "[0,w[": true, "[0,inf)": true,
		"[0,0[": false, "[0,00)": false, "]0,5]": false, "(0,inf)": false, "[1,1]": false, "[0,K]": false, "[0,": false, "[0,]": false,
	} {
		if got := input.AllowsNoDelay(interval); got != want {
			t.Errorf("%s: got %v, want %v", interval, got, want)
		}
	}
}
