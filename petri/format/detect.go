package format

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/pcover/pcover/petri/format/internal/input"
	"github.com/pcover/pcover/petri/format/internal/tina"
)

// detect tells the format by the first word that is not in a comment. Content
// comes before the name, as Tina and Bfc both use .tts and PIPE uses .xml.
func detect(head, name string) string {
	text := skipComments(head)
	word := text[:len(text)-len(strings.TrimLeft(text, input.Letters))]
	switch {
	case text == "":
	case text[0] == '<':
		return "pnml"
	case isJSON(text):
		return "json"
	case word == "vars":
		return "spec"
	case word == "PLACE" && !isTPN(text) || text[0] == '{':
		return "lola"
	case slices.Contains([]string{"place", "transition", "init", "target"}, word) && strings.HasPrefix(text[len(word):], "("):
		return "pl"
	case strings.EqualFold(word, "place") || strings.EqualFold(word, "trans"):
		return "tpn"
	case tina.IsKeyword(word):
		return "net"
	case text[0] >= '0' && text[0] <= '9':
		return "tts"
	}
	if byName := ByName(name); byName != "" || !strings.HasPrefix(strings.TrimSpace(head), "/*") {
		return byName
	}
	return "lola" // Its comment is longer than the head.
}

// isJSON tells an object from a comment of LoLA, which starts with a brace too.
func isJSON(text string) bool {
	return text[0] == '{' && regexp.MustCompile(`^{\s*"\w+"\s*:`).MatchString(text)
}

// isTPN tells a .tpn file that starts with PLACE from one of LoLA. There the word comes
// only once, and the places are followed by MARKING.
func isTPN(text string) bool {
	first, rest, _ := strings.Cut(text, ";")
	next := append(strings.Fields(strings.ReplaceAll(skipComments(rest), `"`, ` "`)), "", "")
	if strings.EqualFold(next[0], "place") || strings.EqualFold(next[0], "trans") {
		return !strings.HasPrefix(next[1], ",") && !strings.HasPrefix(next[1], ";")
	}
	return next[0] == "" && (strings.Contains(first, `"`) || strings.Contains(strings.ToLower(first), " init "))
}

// skipComments skips those of any format, but for LoLA's braces.
func skipComments(text string) string {
	for {
		switch text = strings.TrimSpace(text); {
		case strings.HasPrefix(text, "/*"):
			_, text, _ = strings.Cut(text[2:], "*/")
		case strings.HasPrefix(text, "#") || strings.HasPrefix(text, "%") || strings.HasPrefix(text, "--") || strings.HasPrefix(text, "//"):
			_, text = input.CutWord(text, func(r rune) bool { return r == '\r' || r == '\n' })
		default:
			return text
		}
	}
}

// ByName returns the format that a file's extension stands for, or "".
func ByName(path string) string {
	ext := strings.TrimPrefix(filepath.Ext(strings.TrimSuffix(strings.ToLower(path), ".gz")), ".")
	if _, known := formatNamed(ext); known {
		return ext
	}
	return ""
}
