package pnml_test

import (
	"fmt"
	"strings"
	"testing"
)

func TestToolDataIsReadKnownOrNoted(t *testing.T) {
	const net = `<pnml><net><page><place id="a"></place><place id="b"/><transition id="t"></transition>
<arc source="a" target="t"></arc><arc source="t" target="b"/></page></net></pnml>`
	const unchanged = "a=1 -> b=1; []"
	data := func(tool, content string) string {
		return `<toolspecific tool="` + tool + `" version="1">` + content + `</toolspecific>`
	}
	objects := func(content string) string { return data("PetriObjModel", content) }
	links := objects(`<petriObjectLinks><link type="placeFusion"/></petriObjectLinks>`)
	delay := func(closure, ends string) string {
		return `<delay><interval closure="` + closure + `">` + ends + `</interval></delay>`
	}
	var many strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&many, "<k%d/>", i)
	}
	for _, c := range []struct{ name, in, content, want string }{
		{"an informational arc", "arc", objects("<informational>true</informational>"), "a=1 -> a=1, b=1; []"},
		{"an arc that is not informational", "arc", objects("<informational>false</informational>"), unchanged},
		{"a parameter for a weight", "arc", objects("<multiplicityParameter>k</multiplicityParameter>"), `refused: n.pnml:2: the arc from "a" to "t" depends on the parameter "k"`},
		{"a parameter for a kind", "arc", objects("<informationalParameter>k</informationalParameter>"), "refused: n.pnml:2: the arc from"},
		{"a parameter for a start", "place", objects("<initialMarkingParameter>n</initialMarkingParameter>"), "may start as high as a run needs"},
		{"no delay", "transition", objects(`<coordinates x="1"/><timeDelay>0.0</timeDelay><priority>0</priority>`), unchanged},
		{"a delay", "transition", objects("<timeDelay>5</timeDelay>"), "timeDelay is skipped"},
		{"links in tool data alone", "net", links, "refused: n.pnml:2: the links"},
		{"links with reference nodes", "page", links + `<referencePlace id="r" ref="a"/>`, unchanged},
		{"an object with a priority", "page", objects(`<petriObject priority="3"/>`), "petriObject is skipped"},

		{"an unknown kind of arc", "arc", data("Ed", "<type>equal</type>"), `type is skipped, though it may change what fires: pcover does not know this data of the tool \"Ed\"`},
		{"a second spelling of the kind", "arc", data("Ed", "<arctype>normal</arctype><type>inhibitor</type>"), "refused: n.pnml:2: the inhibitor arc"},
		{"a second kind under the same key", "arc", data("Ed", "<type>normal</type><type>read</type>"), "a=1 -> a=1, b=1; []"},
		{"a key on a tag", "arc", data("Ed", `<tag key="type" value="read"/>`), "a=1 -> a=1, b=1; []"},
		{"a key on data", "arc", data("Ed", `<data key="type">inhibitor</data>`), "refused: n.pnml:2: the inhibitor arc"},
		{"a name on an annotation", "arc", data("Ed", `<annotation name="inhibitor">true</annotation>`), "refused: n.pnml:2: the inhibitor arc"},
		{"a key on a harmless element", "place", data("Ed", `<note key="limit">1</note>`), "limit is skipped"},
		{"a name beside a known element", "arc", data("Ed", `<type name="k">read</type>`), "a=1 -> a=1, b=1;"},
		{"tool data in tool data", "arc", data("Ed", data("Ed", "<type>read</type>")), "a=1 -> a=1, b=1; []"},
		{"a bare flag", "arc", data("Ed", "<inhibitor/>"), "inhibitor is skipped"},
		{"another bare flag", "arc", objects("<informational/>"), "informational is skipped"},
		{"a kind in an unknown attribute", "arc", data("Ed", `<type kind="read"/>`), "type is skipped"},
		{"a kind in a wrapper", "arc", data("Ed", "<metadata><type>read</type></metadata>"), "type is skipped"},
		{"a priority in a wrapper", "transition", data("Ed", "<info><priority>2</priority></info>"), "priority is skipped"},
		{"a capacity in two wrappers", "place", data("Ed", "<metadata><info><capacity>1</capacity></info></metadata>"), "capacity is skipped"},
		{"a capacity on a wrapper", "place", data("Ed", `<metadata capacity="1"/>`), "capacity is skipped"},
		{"looks in a wrapper", "place", data("Ed", `<style><line type="dashed"/><label><text>a</text></label></style>`), unchanged},
		{"a second priority", "transition", data("Ed", "<priority>1</priority><priority>2</priority>"), "priority is skipped"},
		{"an unknown attribute", "transition", `<toolspecific tool="Ed" enabled="false"/>`, "enabled is skipped"},
		{"an unknown property", "place", data("Ed", `<property key="limit">1</property>`), "limit is skipped"},
		{"bare text", "place", data("Ed", "limit 1"), "the text is skipped"},
		{"within a label", "arc", "<inscription><text>1</text>" + data("Ed", "<times>2</times>") + "</inscription>", "times is skipped"},
		{"on the net", "net", data("Ed", "<fusion/>"), "fusion is skipped"},
		{"beside the net", "pnml", data("Ed", "<fusion/>"), "fusion is skipped"},
		{"one tool's key under another's name", "transition", data("Ed", "<time>3</time>"), "time is skipped"},
		{"no end of keys", "place", data("Ed", many.String()), `"n.pnml:1: more data of tools is skipped, from here on without a note"]`},

		{"layout", "place", data("Ed", `<position x="1"/><color>red</color>`), unchanged},
		{"WoPeD", "transition", data("WoPeD", `<time>3</time><operator id="t" type="104"/>`), unchanged},
		{"ProM", "transition", `<toolspecific tool="ProM" activity="$invisible$" localNodeID="7"/>`, unchanged},
		{"units", "page", data("nupn", "<structure/>"), unchanged},

		{"an interval from 0", "transition", delay("closed", "<cn>0</cn><cn>0</cn>"), unchanged},
		{"an interval without end", "transition", delay("closed-open", "<cn>0</cn><ci>infty</ci>"), unchanged},
		{"an interval after 0", "transition", delay("open", "<cn>0</cn><cn>2</cn>"), "refused: n.pnml:1: a time interval"},
		{"an interval from 1", "transition", delay("closed", "<cn>1</cn><cn>2</cn>"), "refused: n.pnml:1: a time interval"},
	} {
		end := "</" + c.in + ">"
		if got := outcome(t, strings.Replace(net, end, c.content+end, 1)); !strings.Contains(got, c.want) {
			t.Errorf("%s:\n got %.300s\nwant %s", c.name, got, c.want)
		}
	}
}
