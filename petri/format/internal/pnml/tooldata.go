package pnml

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pcover/pcover/petri/format/internal/xmltree"
)

// This file looks at <toolspecific>. By the standard a reader may skip that, but editors keep
// read arcs, priorities and starts there. So each entry is read, or is known to be harmless,
// or is skipped with a note that names its tool.

// maxToolNotes is the most notes on tool data that one file gets.
const maxToolNotes = 10

// An entry is one attribute or child of a <toolspecific>.
type entry struct {
	key, value string
	line       int
	element    *xmltree.Element // nil for an attribute
}

// entries returns those of a <toolspecific>. A child may give its key as an attribute, as in
// ProM's <property key="priority">. Unless it is such a mere carrier, its name is a key too.
func entries(data *xmltree.Element) []entry {
	var all []entry
	for _, a := range data.Attrs {
		if a.Name != "tool" && a.Name != "version" && a.Name != "xmlns" {
			all = append(all, entry{key: a.Name, value: a.Value, line: data.Line})
		}
	}
	for _, c := range data.Children {
		if c.Name == "toolspecific" {
			all = append(all, entries(c)...)
			continue
		}
		key := cmp.Or(c.Attr("key"), c.Attr("name"))
		if key != "" {
			all = append(all, entry{key, c.Value(), c.Line, c})
		}
		if key == "" || !isAmong(" property attribute data tag annotation ", c.Name) {
			all = append(all, entry{c.Name, c.Value(), c.Line, c})
		}
	}
	if data.Text != "" {
		all = append(all, entry{key: "the text", value: data.Text, line: data.Line})
	}
	return all
}

// toolData returns the value of a property that some tool has put on a node or arc, or "".
func toolData(e *xmltree.Element, key string) string {
	if e.Name == "toolspecific" {
		for _, item := range entries(e) {
			if strings.EqualFold(item.key, key) && item.value != "" {
				return item.value
			}
		}
		return ""
	}
	for _, c := range e.Children {
		if c.Name != "toolspecific" {
			continue
		}
		if value := toolData(c, key); value != "" {
			return value
		}
	}
	return ""
}

// isRead reports whether the reader of this kind of element gives the entry its meaning.
func isRead(owner string, item entry) bool {
	if item.value == "" {
		return false // Its meaning may be in its attributes, or in its mere presence.
	}
	switch owner {
	case "place":
		return isAmong(" complement initialmarkingparameter ", item.key)
	case "transition":
		return isAmong(" priority distributiontype ", item.key)
	case "arc":
		if isAmong(" type arctype ", item.key) {
			return unusual(item.value) != "" || kindSpelled(strings.ToLower(item.value)) == "normal"
		}
		return isAmong(" inhibitor informational ", item.key)
	}
	return false
}

// isCosmetic reports whether a key is, for any tool, about looks or documentation.
func isCosmetic(key string) bool {
	const looks = " name coordinates x y width height color colour bounds scale "
	return isAmong(looks, key) || isAmong(cosmeticLabels, key) || isAmong(exportersLabels, key)
}

// isHarmless reports whether an entry is known to change no reachable marking in this tool.
func isHarmless(tool string, item entry) bool {
	switch tool {
	case "WoPeD": // Its operators are also written out as transitions, and its times are for simulation.
		return isAmong(" operator subprocess trigger time timeunit transitionresource displayprobabilityon displayprobabilityposition ", item.key)
	case "ProM":
		return isAmong(" localnodeid ", item.key)
	case "StochasticPetriNet": // The kind of a delay is read, and its parameters only make a run more or less likely.
		return isAmong(" weight distributionparameters trainingdata timeunit executionpolicy ", item.key)
	case "PetriObjModel":
		isDelay := isAmong(" timedelay delaymeanvalue standarddeviation ", item.key)
		return isDelay && isZero(item.value) || isAmong(" distribution nettemplate ", item.key)
	case "org.pnml.tool":
		return isAmong(" tokengraphics ", item.key)
	}
	return false
}

// isZero reports whether a number is written as 0, 0.0 or the like.
func isZero(number string) bool { return number != "" && strings.Trim(number, "0.") == "" }

// checkToolData looks at that of a node or an arc, and of its labels. The owner is
// the name of the element, with "arc" for every kind of arc.
func (d *document) checkToolData(e *xmltree.Element, owner string) error {
	var first map[string]string // by key: the value that is read of a node
	for _, c := range e.Children {
		if c.Name != "toolspecific" {
			if err := d.checkToolData(c, c.Name+" label"); err != nil {
				return err
			}
			continue
		}
		for _, item := range entries(c) {
			if isAmong(" multiplicityparameter informationalparameter ", item.key) && item.value != "" {
				return d.src.Errorf(item.line, "the arc from %q to %q depends on the parameter %.40q, which has no value in the file",
					e.Attr("source"), e.Attr("target"), item.value)
			}
			key := strings.ToLower(item.key)
			earlier, repeats := first[key]
			switch {
			case !isRead(owner, item) || repeats && earlier != item.value:
				d.skipEntry(c.Attr("tool"), item)
			case owner != "arc" && !repeats: // Of an arc, all are read.
				if first == nil {
					first = map[string]string{}
				}
				first[key] = item.value
			}
		}
	}
	return nil
}

// skipEntry notes an entry that is not known to be harmless, once for each tool and key.
func (d *document) skipEntry(tool string, item entry) {
	if len(d.notedEntries) > maxToolNotes || isHarmless(tool, item) {
		return
	}
	if isCosmetic(item.key) {
		d.skipWithin(tool, item.element)
		return
	}
	message := fmt.Sprintf("%.40s is skipped, though it may change what fires: pcover does not know this data of the tool %.40q", item.key, tool)
	if slices.Contains(d.notedEntries, message) {
		return
	}
	d.notedEntries = append(d.notedEntries, message)
	if len(d.notedEntries) > maxToolNotes {
		message = "more data of tools is skipped, from here on without a note"
	}
	d.src.NoteOnce(item.line, message)
}

// skipWithin looks into an entry with a harmless name, such as <metadata>, which may hold anything.
// Most attributes there are about looks, so only those are noted that sound as if they mattered.
func (d *document) skipWithin(tool string, wrapper *xmltree.Element) {
	if wrapper == nil {
		return
	}
	for _, item := range entries(wrapper) {
		isContent := item.key == "text" || item.key == "value"
		matters := isAmong(telling, item.key) || isAmong(" priority inhibitor informational ", item.key) ||
			isAmong(" type arctype kind ", item.key) && unusual(item.value) != ""
		if matters || item.element != nil && !isContent {
			d.skipEntry(tool, item)
		}
	}
}

// netToolData reads a <toolspecific> that has just opened, and that belongs to no node or arc.
func (n *sketch) netToolData(data *xmltree.Element) {
	tool := data.Attr("tool")
	// These hold layout, resources, and units that only promise that places exclude each other. Units can be large.
	if isAmong(" nupn woped tina ", tool) {
		n.xml.Skip()
		return
	}
	n.xml.Fill(data)
	switch tool {
	case "pcover":
		n.target = data.Child("target").Value()
		return
	case "PetriObjModel":
		data.Children = slices.DeleteFunc(data.Children, n.takeObjectData)
	}
	for _, item := range entries(data) {
		n.skipEntry(tool, item)
	}
}

// takeObjectData reports whether it knows what PetriObjModel says here of its objects, which are pages.
func (n *sketch) takeObjectData(e *xmltree.Element) bool {
	if e.Name == "petriObjectLinks" && len(e.Children) > 0 {
		n.objectLinks = e.Line
	}
	return e.Name == "petriObjectLinks" || e.Name == "petriObject" && isOff(e.Attr("priority"))
}

// checkObjectLinks refuses a model whose pages are joined in tool data alone. Later
// versions of PetriObjModel also write each link as a reference node.
func (n *sketch) checkObjectLinks() error {
	if n.objectLinks == 0 {
		return nil
	}
	for i := range n.nodes.len {
		if n.nodes.at(i).kind >= placeReference {
			return nil
		}
	}
	return n.src.Errorf(n.objectLinks, "the links between the objects of PetriObjModel are read only as reference nodes; save the model with a later version")
}
