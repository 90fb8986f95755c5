package pack

import (
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"testing"
)

func TestPatternsMatchJustTheirInstances(t *testing.T) {
	var names, quoted []string
	for i := range 3000 {
		names = append(names, fmt.Sprintf("suite/it's $(a|b) number %d.spec", i))
		quoted = append(quoted, regexp.QuoteMeta(names[i]))
	}
	matched := 0
	for _, pattern := range patterns(quoted[:2990]) {
		typed, err := exec.CommandContext(t.Context(), "sh", "-c", "printf %s "+quote(pattern)).Output()
		if err != nil || len(pattern) > longestPattern+100 {
			t.Fatal(err, len(pattern))
		}
		matched += len(names) - len(slices.DeleteFunc(slices.Clone(names), regexp.MustCompile(string(typed)).MatchString))
	}
	if matched != 2990 {
		t.Error(matched)
	}
}
