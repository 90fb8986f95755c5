package bench

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"strings"

	"github.com/pcover/pcover/bench/internal/pack"
	"github.com/pcover/pcover/bench/internal/report"
	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/suite"
	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/internal/system/atomicfile"
)

// A Pack is a campaign as one archive that runs with no network: its results, its
// tools and plugins, pcover with its libraries, and a script that redoes it.
type Pack struct {
	// Executable is the path of pcover. The libraries are those of this process.
	Executable string
	// Campaign is its folder, and Out the new .tar.gz file. By default that is named
	// after the folder.
	Campaign, Out string
	// Nets packs the instances too. Suites says where they are, if they have moved or
	// the campaign does not record it.
	Nets   bool
	Suites []string
	// View, if set, is a file with the choices for the report.
	View string
	// Messages is told where the archive is, and what it lacks. It may be nil.
	Messages io.Writer
}

// Write makes the archive. It never replaces a file.
func (p Pack) Write(ctx context.Context) error {
	source, err := result.Load(ctx, p.Campaign)
	if err != nil {
		return err
	}
	if info, err := os.Stat(p.Campaign); err != nil || !info.IsDir() || len(source.Runs) == 0 {
		return fmt.Errorf("%s is not the folder of a campaign with results", p.Campaign)
	}
	out, messages := cmp.Or(p.Out, source.Name+".tar.gz"), cmp.Or(p.Messages, io.Discard)
	name, isTar := strings.CutSuffix(filepath.Base(out), ".tar.gz")
	if !isTar || !filepath.IsLocal(name) {
		return optionsf("the name of the archive must end in .tar.gz")
	}
	if p.View != "" {
		if err := fits(ctx, p.View, source); err != nil {
			return err
		}
	}
	paths, err := p.paths(ctx, source, messages)
	if err = cmp.Or(err, atomicfile.Absent(out)); err != nil {
		return err
	}
	if made, planned := source.Progress(func(string, string) bool { return true }); made < planned {
		fmt.Fprintf(messages, "Note: the campaign is incomplete, with %d of %d runs.\n", made, planned)
	}
	contents := pack.Pack{Name: name, Campaign: p.Campaign, Source: source, Executable: p.Executable, Paths: paths, Nets: p.Nets, View: p.View, Messages: messages}
	if err := atomicfile.Create(out, func(w io.Writer) error { return contents.Write(ctx, w) }); err != nil {
		return err
	}
	fmt.Fprintf(messages, "The archive is %s. Its results name this machine and its paths.\n", out)
	return nil
}

// fits refuses a view that would fail only when the evaluator has made all the runs.
func fits(ctx context.Context, path string, source result.Source) error {
	v, err := view.Load(ctx, path)
	if err != nil {
		return err
	}
	if _, err := report.Merge([]result.Source{source}, v); err != nil {
		return optionsf("%s: %w", path, err)
	}
	return nil
}

func (p Pack) paths(ctx context.Context, source result.Source, messages io.Writer) (map[string]string, error) {
	if len(p.Suites) > 0 && !p.Nets {
		return nil, optionsf("the suites say where the nets are, so they go with --nets")
	}
	paths := map[string]string{}
	for _, plan := range source.Plans {
		maps.Copy(paths, plan.Instances)
	}
	for _, arg := range p.Suites {
		found, err := suite.Resolve(ctx, arg, "", messages)
		if err != nil {
			return nil, err
		}
		for _, i := range found {
			paths[i.ID()] = i.Path
		}
	}
	return paths, nil
}
