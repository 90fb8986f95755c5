package input

import (
	"path/filepath"
	"slices"
	"strings"
)

const export = "; export it as PNML"

// OtherFormat says what a file is, by its first bytes, if it is of a kind that is not read.
func OtherFormat(head string) string {
	starts := func(prefixes ...string) bool {
		return slices.ContainsFunc(prefixes, func(prefix string) bool { return strings.HasPrefix(head, prefix) })
	}
	switch {
	case starts("version https://git-lfs"):
		return `a Git LFS pointer; "git lfs pull" gets the file`
	case starts("/annex/objects/"):
		return `a git-annex pointer; "git annex get" gets the file`
	case starts("|0|"):
		return "GreatSPN's .net format, not Tina's" + export
	case starts("|256"):
		return "GreatSPN's .def format" + export
	case starts(".model", ".inputs", ".outputs", ".dummy", ".internal") || starts(".name") && strings.Contains(head, ".graph"):
		return "Petrify's .g format" + export
	case starts(".name", ".type", ".description", ".places", ".options"):
		return "APT's format" + export
	case starts("places #", "!creator", "!unit_safe"):
		return "the NUPN format" + export
	case starts("PK\x03\x04", "\xfd7zXZ", "BZh", "\x28\xb5\x2f\xfd") || len(head) > 262 && head[257:262] == "ustar":
		return "an archive; unpack it"
	case starts("%PDF", "\x89PNG"):
		return "a picture"
	case starts("{") && strings.Contains(head[:min(len(head), 100)], `"pcover-proof"`):
		return "a proof, where a net belongs"
	}
	return byFirstWords(append(strings.Fields(head[:min(len(head), 100)]), "", "", ""))
}

// byFirstWords is given at least three words, which may be empty.
func byFirstWords(words []string) string {
	isCoordinate := func(word string) bool { return IsNumber(strings.Replace(strings.TrimPrefix(word, "-"), ".", "", 1)) }
	switch first, second := words[0], words[1]; {
	case first == "PEP":
		return "PEP's format" + export
	case slices.Contains([]string{"p", "t", "n"}, first) && isCoordinate(second) && isCoordinate(words[2]):
		return `Tina's .ndr format; "ndrio" converts it to .net`
	case first == "P" && second == "M" && strings.HasPrefix(words[2], "PRE,POST"):
		return "INA's .pnt format" + export
	case IsNumber(first) && strings.HasPrefix(second, "de.renew."):
		return "a drawing of Renew" + export
	case slices.Contains([]string{"pn", "qpn", "spn", "gspn", "xpn", "cpn", "colpn", "colspn"}, first) && strings.HasPrefix(second, "["):
		return "Snoopy's ANDL or CANDL format" + export
	case first == "petri" && second == "net":
		return "Petrinizer's .pnet format"
	case first == "gal" && strings.Contains(second+words[2], "{"):
		return "the GAL format of ITS-Tools"
	case first == "des" && strings.HasPrefix(second, "("):
		return "a transition system in Aldebaran's .aut format"
	case first == "digraph" || first == "strict" && second == "digraph":
		return "a drawing in Graphviz's DOT format"
	case first == "MODULE":
		return "a model of SMV"
	}
	return ""
}

// OtherExtension says what a file is by its name, where its content has not.
func OtherExtension(path string) string {
	what := map[string]string{
		".g": "Petrify's format" + export, ".apt": "APT's format" + export, ".ndr": `a drawing of Tina; "ndrio" converts it to .net`,
		".ktz": "a transition system of Tina", ".ll_net": "PEP's format" + export, ".pnt": "INA's format" + export,
		".rnw": "a drawing of Renew" + export, ".andl": "Snoopy's ANDL format" + export, ".candl": "Snoopy's CANDL format",
		".owfn": "an open net of Fiona", ".lna": "a coloured net of Helena", ".gal": "the GAL format of ITS-Tools",
		".pml": "a model in Promela", ".smv": "a model of SMV", ".prism": "a model of PRISM", ".cub": "a model of Cubicle",
		".bp": "a Boolean program", ".prop": "the target of a .tts net", ".formula": "the target of a LoLA net", ".task": "the target of a LoLA net",
	}[filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz"))]
	if what == "" {
		return ""
	}
	return "; by its name it is " + what
}

// OtherXML returns a clause that says what a document with this root is, or "".
func OtherXML(root string) string {
	what := map[string]string{
		"project": "a GreatSPN project" + export, "workspaceElements": "a model of CPN Tools", "Snoopy": "a model of Snoopy" + export,
		"TPN": "a model of Roméo", "definitions": "BPMN", "log": "an event log", "html": "a web page",
		"specificationSet": "a model of YAWL", "nta": "a model of UPPAAL", "epml": "an event-driven process chain", "ptml": "a process tree",
		"sbml": "a model in SBML", "graphml": "a graph in GraphML", "mxfile": "a drawing of draw.io", "svg": "a picture",
		"property-set": `a property file, which "pcover mcc" takes after the net`,
	}[root]
	if what == "" {
		return ""
	}
	return ": this is " + what
}
