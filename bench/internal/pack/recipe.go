package pack

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/nets/netfiles"
	"github.com/pcover/pcover/petri/format"
)

// longestPattern keeps an argument well within what every system allows.
const longestPattern = 50_000

// A recipe is what the scripts and the README are filled with.
type recipe struct {
	Sample   *result.Run // for the limits and the machine
	Runs     int
	Took     time.Duration
	Commands []command
	// Packed and Absent are the suites whose nets are in the archive, and are not.
	Packed, Absent []string
	Others         []string // tools that are not pcover

	// Libraries has the names of those in the folder lib, with spaces. Chosen has those
	// that an environment variable has named, by that variable.
	Libraries string
	Chosen    map[string]string
	Needs     string // of the system

	Plugins, View bool
}

// A command runs some tools on the instances that match a pattern.
type command struct {
	Tools, Include string
	Repeat         int
}

func (p Pack) recipe(ctx context.Context, a *archive) *recipe {
	r := &recipe{Sample: p.Source.Runs[0], Runs: len(p.Source.Runs), Chosen: map[string]string{}}
	p.tools(ctx, a, r)
	p.nets(ctx, a, r)
	instances, repeats := map[string]map[string]bool{}, map[string]int{}
	var seconds float64
	for _, run := range p.Source.Runs {
		if instances[run.Tool.Name] == nil {
			instances[run.Tool.Name] = map[string]bool{}
		}
		instances[run.Tool.Name][regexp.QuoteMeta(run.ID())] = true
		repeats[run.Tool.Name], seconds = max(repeats[run.Tool.Name], run.Repeat), seconds+run.Wall
	}
	r.Took = time.Duration(math.Ceil(seconds)) * time.Second
	// Tools that ran on the same instances share a command, so that they take turns again.
	for _, name := range slices.Sorted(maps.Keys(instances)) {
		for _, pattern := range patterns(slices.Sorted(maps.Keys(instances[name]))) {
			if i := slices.IndexFunc(r.Commands, func(c command) bool { return c.Include == pattern && c.Repeat == repeats[name] }); i >= 0 {
				r.Commands[i].Tools += "," + name
			} else {
				r.Commands = append(r.Commands, command{name, pattern, repeats[name]})
			}
		}
	}
	return r
}

func patterns(names []string) []string {
	var all []string
	for len(names) > 0 {
		n, length := 0, 0
		for ; n < len(names) && length < longestPattern; n++ {
			length += len(names[n]) + 1
		}
		all, names = append(all, "^("+strings.Join(names[:n], "|")+")$"), names[n:]
	}
	return all
}

// nets adds each suite with its verdicts, and with the files beside a net that were read.
func (p Pack) nets(ctx context.Context, a *archive, r *recipe) {
	expected := map[string]map[string]string{}
	for _, run := range p.Source.Runs {
		from := p.Paths[run.ID()]
		if builtIn := filepath.Join(p.Campaign, "inputs", run.ID()); isFile(builtIn) {
			from = builtIn
		} else if !p.Nets {
			r.Absent = append(r.Absent, run.Suite)
			continue
		} else if from == "" {
			a.check(fmt.Errorf("the campaign does not say where %s is: name the folder of its suite after that of the campaign", run.ID()))
			return
		}
		if expected[run.Suite] == nil {
			expected[run.Suite] = map[string]string{}
		}
		expected[run.Suite][run.Name] = string(cmp.Or(run.Expected, engine.Unknown))
		beside := func(file, hash string) {
			if name := path.Join("nets", path.Dir(run.ID()), filepath.Base(file)); file != "" && !a.names[name] {
				a.addSame(ctx, name, file, hash)
			}
		}
		beside(from, run.SHA256)
		beside(format.Companion(from, format.ByName(from)), run.Companion)
		for _, extension := range slices.Sorted(maps.Keys(run.Twins)) {
			twin, _ := netfiles.Twin(from, extension)
			beside(cmp.Or(twin, from+extension), run.Twins[extension])
		}
	}
	r.Packed, r.Absent = slices.Sorted(maps.Keys(expected)), slices.Compact(slices.Sorted(slices.Values(r.Absent)))
	for _, suite := range r.Packed {
		rows := []string{"instance\texpected"}
		for _, name := range slices.Sorted(maps.Keys(expected[suite])) {
			if !strings.ContainsAny(name, "\t\r\n") { // No such list can have named it.
				rows = append(rows, `"`+strings.ReplaceAll(name, `"`, `""`)+"\"\t"+expected[suite][name])
			}
		}
		a.addText(path.Join("nets", suite, "expected.tsv"), 0o644, strings.Join(rows, "\n")+"\n")
	}
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
