package result

import (
	"fmt"
	"io"
	"path"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/system/text"
)

// FromScript reports whether the run comes from a script's log. Its instance
// then has the path from the log as its name, and no suite.
func (r *Run) FromScript() bool { return r.Format == "" }

// readScriptLog reads lines of "file Safe|Unsafe|Timeout|Error milliseconds".
// The tool is named after the log.
func readScriptLog(file string, in io.Reader) ([]*Run, error) {
	content, err := text.All(in)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	}
	pattern := regexp.MustCompile(`^(.+?)\s+(Safe|Unsafe|Timeout|Error|Unknown)\s+(\d{1,12}(?:\.\d+)?)$`)
	name := text.UTF8(strings.TrimSuffix(filepath.Base(file), filepath.Ext(file)))
	repeats := map[string]int{}
	var runs []*Run
	for i, line := range strings.Split(content, "\n") {
		if line = strings.TrimSpace(line); line == "" || strings.HasPrefix(line, "#") {
			continue
		}
		fields := pattern.FindStringSubmatch(line)
		if fields == nil {
			return nil, fmt.Errorf("%s:%d: expected a pcover result, or \"file Safe|Unsafe|Timeout|Error milliseconds\"; found %.60q", file, i+1, line)
		}
		milliseconds, _ := strconv.ParseFloat(fields[3], 64) // The pattern has checked it.
		r := &Run{Instance: Instance{Name: path.Clean(fields[1])}, Tool: tool.Tool{Name: name}, CPU: milliseconds / 1000}
		repeats[r.Name]++
		r.Repeat = repeats[r.Name]
		r.Outcome = map[string]Outcome{"Safe": Solved, "Unsafe": Solved, "Timeout": Timeout, "Error": Crash, "Unknown": Unknown}[fields[2]]
		r.Verdict = map[string]engine.Verdict{"Safe": engine.Uncoverable, "Unsafe": engine.Coverable}[fields[2]]
		runs = append(runs, r)
	}
	return runs, nil
}
