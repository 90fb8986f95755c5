package pnml

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/pcover/pcover/petri/format/internal/input"
	"github.com/pcover/pcover/petri/format/internal/xmltree"
)

// arcKind returns "normal", "read", "both", "reset" or whatever else any spelling of the kind says.
func arcKind(e *xmltree.Element) string {
	spellings := make([]string, 0, 4)
	if e.Name != "arc" {
		spellings = append(spellings, strings.TrimSuffix(e.Name, "Arc"))
	}
	for _, a := range e.Attrs {
		switch a.Name {
		case "type", "arctype", "arcType":
			spellings = append(spellings, a.Value)
		case "kind":
			spellings = append(spellings, unusual(a.Value))
		case "inhibitor", "reset", "read", "test":
			if !isOff(a.Value) {
				spellings = append(spellings, a.Name)
			}
		}
	}
	for _, c := range e.Children {
		switch c.Name {
		case "type", "arctype":
			spellings = append(spellings, c.Value())
		case "toolspecific":
			spellings = append(spellings, kindsInToolData(c)...)
		}
	}
	found := "normal"
	for _, spelling := range spellings {
		switch kind := kindSpelled(strings.ToLower(spelling)); {
		case kind == "normal" || kind == found:
		case found == "normal" || kind == "inhibitor":
			found = kind
		case found != "inhibitor":
			return found + " and " + kind
		}
	}
	return found
}

// kindsInToolData returns each kind that the entries of a <toolspecific> give an arc.
func kindsInToolData(data *xmltree.Element) (spellings []string) {
	for _, item := range entries(data) {
		switch key := strings.ToLower(item.key); {
		case key == "type" || key == "arctype":
			spellings = append(spellings, unusual(item.value))
		case key == "inhibitor" && !isOff(item.value):
			spellings = append(spellings, "inhibitor")
		case key == "informational" && !isOff(item.value): // PetriObjModel's word
			spellings = append(spellings, "read")
		}
	}
	return spellings
}

// kindSpelled knows the words of PIPE, ProM, TAPAAL, Renew and Yasper.
func kindSpelled(word string) string {
	switch word {
	case "", "normal", "regular", "ordinary", "arc", "input", "output", "timed":
		return "normal"
	case "test":
		return "read"
	case "biflow":
		return "both"
	case "clear":
		return "reset"
	case "tapninhibitor":
		return "inhibitor"
	case "multi-ordinary":
		return "flexible"
	}
	return word
}

// unusual returns the kind if it changes firing. Tools have kinds of their own, most of them about looks.
func unusual(kind string) string {
	if !isAmong(" inhibitor reset read test ", kind) {
		return ""
	}
	return kind
}

func (n *sketch) arc(e *xmltree.Element) error {
	kind, source, target := arcKind(e), e.Attr("source"), e.Attr("target")
	if err := n.admit(e, kind); err != nil {
		return err
	}
	if source == "" || target == "" {
		return n.src.Errorf(e.Line, "an <%s> needs the attributes source and target", e.Name)
	}
	from, to := n.numberOf(source), n.numberOf(target)
	weight, err := n.weight(e)
	if kind == "read" && n.netType == referenceNet {
		kind, weight = "both", n.testWeight(from, to)
	}
	n.arcs.add(arc{from, to, weight, int32(e.Line), kind == "read", kind == "reset", kind == "both"})
	return cmp.Or(n.checkToolData(e, "arc"), n.checkLabels(e, "inscription", "type", "arctype"), err)
}

// admit refuses an arc of a kind that is not read.
func (n *sketch) admit(e *xmltree.Element, kind string) error {
	if kind == "normal" || kind == "read" || kind == "both" {
		return nil
	}
	construct := fmt.Sprintf("the %.40s arc from %q to %q", kind, e.Attr("source"), e.Attr("target"))
	switch kind {
	case "reset":
		return n.src.AdmitTransfer(e.Line, construct)
	case "inhibitor", "transport", "flexible", "equal":
		return n.refuse(e, construct)
	}
	return n.src.Errorf(e.Line, "%s: pcover does not know this kind of arc", construct)
}

func (n *sketch) weight(e *xmltree.Element) (int64, error) {
	inscription := e.Attr("inscription")
	if strings.HasPrefix(inscription, "[") || strings.HasPrefix(inscription, "(") {
		if !input.AllowsNoDelay(inscription) {
			return 0, n.refuse(e, fmt.Sprintf("the time interval %.40s on the arc from %q to %q", inscription, e.Attr("source"), e.Attr("target")))
		}
		inscription = ""
	}
	black, errBlack := n.takeBlackTokens(e, "inscription")
	weight, err := n.count(e, cmp.Or(e.Child("inscription").Value(), e.Attr("weight"), inscription), max(1, black))
	n.withoutDots(e, weight)
	n.withoutRepeats(e, weight, " weight multiplicity ")
	return weight, cmp.Or(errBlack, err)
}
