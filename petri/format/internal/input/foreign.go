package input

import (
	"regexp"
	"strings"
)

// OtherFormat says what a file is, by its first bytes, if it is of a kind that is not read.
func OtherFormat(head string) string {
	const export = "; export it as PNML"
	starts := func(prefixes ...string) bool {
		for _, prefix := range prefixes {
			if strings.HasPrefix(head, prefix) {
				return true
			}
		}
		return false
	}
	switch words := strings.Fields(head[:min(len(head), 100)]); {
	case starts("version https://git-lfs"):
		return `a Git LFS pointer; "git lfs pull" gets the file`
	case starts("/annex/objects/"):
		return `a git-annex pointer; "git annex get" gets the file`
	case starts("|0|"):
		return "GreatSPN's .net format, not Tina's" + export
	case starts("|256"):
		return "GreatSPN's .def format" + export
	case len(words) > 0 && words[0] == "PEP":
		return "PEP's format" + export
	case starts(".name", ".type", ".description", ".places", ".options"):
		return "APT's format" + export
	case starts(".model", ".inputs", ".outputs", ".dummy"):
		return "Petrify's format" + export
	case starts("places #", "!creator", "!unit_safe"):
		return "the NUPN format" + export
	case starts("PK\x03\x04", "\xfd7zXZ", "BZh", "\x28\xb5\x2f\xfd") || len(head) > 262 && head[257:262] == "ustar":
		return "an archive; unpack it"
	case starts("%PDF", "\x89PNG"):
		return "a picture"
	case starts("{") && strings.Contains(head[:min(len(head), 100)], `"pcover-proof"`):
		return "a proof, where a net belongs"
	case starts("{") && regexp.MustCompile(`^{\s*"\w+"\s*:`).MatchString(head):
		return "JSON"
	}
	return ""
}

// OtherXML returns a clause that says what a document with this root is, or "".
func OtherXML(root string) string {
	what := map[string]string{
		"project": "a GreatSPN project; export it as PNML", "workspaceElements": "a model of CPN Tools", "Snoopy": "a model of Snoopy; export it as PNML",
		"TPN": "a model of Roméo", "definitions": "BPMN", "log": "an event log", "html": "a web page",
		"property-set": `a property file, which "pcover mcc" takes after the net`,
	}[root]
	if what == "" {
		return ""
	}
	return ": this is " + what
}
