package report

import (
	"path"
	"strings"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/suite"
)

// placeScriptRuns finds the instance that a path in a script's log ends with:
// among the other results, or else in the paper's suite.
func placeScriptRuns(sources []result.Source) {
	known := map[string]result.Instance{}
	for name, verdict := range suite.PaperVerdicts() {
		known[name] = result.Instance{Suite: "paper", Name: name, Expected: verdict}
	}
	var logged []*result.Run
	for _, source := range sources {
		for _, r := range source.Runs {
			if r.Suite == "" {
				logged = append(logged, r)
			} else {
				known[r.Name], known[r.ID()] = r.Instance, r.Instance
			}
		}
	}
	for _, r := range logged {
		names := []string{r.Name}
		if ext := path.Ext(r.Name); ext != ".spec" { // The twin that another tool was given.
			names = append(names, strings.TrimSuffix(strings.TrimSuffix(r.Name, ext), ".spec")+".spec")
		}
		r.Suite = "log"
		for _, name := range names {
			for more := true; more && r.Suite == "log"; _, name, more = strings.Cut(name, "/") {
				if match, found := known[name]; found {
					r.Instance = match
				}
			}
		}
	}
}
