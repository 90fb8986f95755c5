package output_test

import (
	"fmt"
	"testing"

	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format/internal/output"
)

func TestNewNamesAreLegalAndDistinct(t *testing.T) {
	p := &petri.Problem{Net: petri.Net{Places: []string{"a b", "a_b", "1"}, Transitions: []petri.Transition{{Name: "a_b"}}}}
	w := output.NewWriter(p)
	w.Rename(func(name string) bool { return output.IsIdentifier(name, "") }, true)
	if got := fmt.Sprint(w.Places, w.Transitions[0].Name); got != "[a_b_0 a_b p_1]a_b_0_0" || len(w.Notes) != 3 || p.Places[0] != "a b" {
		t.Error(got, w.Notes)
	}
}
