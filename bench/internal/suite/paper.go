package suite

import (
	_ "embed" // for the paper's verdicts
	"os"
	"path/filepath"
	"strings"

	"github.com/pcover/pcover/cover/engine"
)

// Where the paper's suite comes from.
const (
	PaperRepository = "https://github.com/blondimi/qcover.git"
	PaperCommit     = "bd4505c4cc53edb1ce2fa9bebb346ba8feb18c18"
	paperFolder     = "stable/benchmarks"
)

//go:embed paper.txt
var paperList string

// PaperVerdicts returns the verdict of each of the paper's instances, by name.
func PaperVerdicts() map[string]engine.Verdict {
	verdicts := map[string]engine.Verdict{}
	var verdict engine.Verdict
	for line := range strings.Lines(paperList) {
		switch line = strings.TrimSpace(line); {
		case strings.HasPrefix(line, "#"):
		case strings.HasPrefix(line, "["):
			verdict = engine.Verdict(strings.Trim(line, "[]"))
		default:
			verdicts[line] = verdict
		}
	}
	return verdicts
}

// PaperDir returns where the paper's suite is kept, and whether it is there.
func PaperDir() (dir string, fetched bool, err error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", false, err
	}
	dir = filepath.Join(cache, "pcover", "suites", "paper")
	_, err = os.Stat(dir)
	return dir, err == nil, nil
}
