package property_test

import (
	"testing"

	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri/format/internal/property"
)

func TestWhatAWitnessMeansDependsOnTheQuantifier(t *testing.T) {
	const atom = "<is-fireable><transition>t</transition></is-fireable>"
	file := "<property-set>"
	for _, f := range []string{
		"<exists-path><finally>" + atom + "</finally></exists-path>", "<all-paths><globally><negation>" + atom + "</negation></globally></all-paths>",
		"<place-bound><place>b</place><place>b</place></place-bound>",
	} {
		file += "<property><id>x</id><formula>" + f + "</formula></property>"
	}
	got, err := property.Read(t.Context(), testenv.Write(t, t.TempDir(), "p.xml", file+"</property-set>"), testenv.Net(t, "tr t a -> b"))
	if err != nil || !got[0].IfCoverable || got[1].IfCoverable || got[2].Sum.At(1) != 2 {
		t.Errorf("%+v, %v", got, err)
	}
}
