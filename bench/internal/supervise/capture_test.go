package supervise

import (
	"io"
	"regexp"
	"strings"
	"testing"
)

func TestAnExcerptMatchesAsTheWholeOutputDoes(t *testing.T) {
	chatter := strings.Repeat("the answer is not YES\n", kept/5)
	for _, c := range []struct {
		name, pattern, output string
		want                  bool
	}{
		{"in the middle", "^YES$", chatter + "YES\n" + chatter, true},
		{"in the middle, with CRLF", "^YES$", chatter + "YES\r\n" + chatter, true},
		{"at the end, with no newline", "^YES$", chatter + "YES", true},
		{"very often", "^YES$", strings.Repeat("YES\n", 2*kept), true},
		{"within one long line", "YES", strings.Repeat(".", 2*kept+9) + "YES" + strings.Repeat(".", 4*kept), true},
		{"only at the ends of lines", "^YES$", chatter + chatter, false},
		{"only in parts of a long line", "^Y+$", "N" + strings.Repeat("Y", 8*kept), false},
	} {
		e := excerpt{patterns: []*regexp.Regexp{regexp.MustCompile(c.pattern)}}
		_, _ = io.Copy(&e, io.LimitReader(strings.NewReader(c.output), 1<<40)) // The limit makes it come in pieces.
		got, pattern := false, regexp.MustCompile(c.pattern)
		for line := range strings.Lines(string(e.bytes())) {
			got = got || pattern.MatchString(strings.TrimSpace(line))
		}
		if size := len(e.bytes()); got != c.want || size > 6*kept {
			t.Errorf("%s: got %v in %d bytes, want %v in at most %d", c.name, got, size, c.want, 6*kept)
		}
	}
}
