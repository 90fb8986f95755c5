// Package pack makes one archive of a campaign, for the evaluators of an artifact. It
// holds the results, all that made them, and a script that makes them again offline.
package pack

import (
	"archive/tar"
	"cmp"
	"compress/gzip"
	"context"
	_ "embed" // for the texts
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"path/filepath"
	"strings"
	"text/template"
	"time"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/internal/system/process"
)

var (
	//go:embed launcher.sh.tmpl
	launcher string
	//go:embed redo.sh.tmpl
	redoScript string
	//go:embed README.md.tmpl
	readme string
)

// A Pack is what goes into an archive.
type Pack struct {
	Name       string // of the one folder in the archive
	Campaign   string // its folder
	Source     result.Source
	Executable string
	// Paths says where each instance is, by its ID. Those of the campaign's own folder
	// are always packed, and the others if Nets is set.
	Paths map[string]string
	Nets  bool
	View  string // a file, or ""
	// Messages is told what the archive lacks.
	Messages io.Writer
}

// An archive keeps its first error.
type archive struct {
	tar   *tar.Writer
	root  string
	names map[string]bool
	err   error
}

func (a *archive) check(err error) { a.err = cmp.Or(a.err, err) }

func (a *archive) add(name string, mode int64, size int64, content io.Reader) {
	if !filepath.IsLocal(name) {
		a.check(fmt.Errorf("the name %q leads out of the archive", name))
	}
	if a.err != nil || a.names[name] {
		return
	}
	a.names[name] = true
	// No owner and no time, which could tell who made it.
	a.check(a.tar.WriteHeader(&tar.Header{Name: path.Join(a.root, name), Mode: mode, Size: size, ModTime: time.Unix(1e9, 0)}))
	_, err := io.Copy(a.tar, content)
	a.check(err)
}

// has reports whether a file or a folder is in the archive.
func (a *archive) has(name string) bool {
	for file := range a.names {
		if file == name || strings.HasPrefix(file, name+"/") {
			return true
		}
	}
	return false
}

func (a *archive) addText(name string, mode int64, content string) {
	a.add(name, mode, int64(len(content)), strings.NewReader(content))
}

func (a *archive) addFile(name, from string) {
	f, err := os.Open(from)
	a.check(err)
	if err != nil {
		return
	}
	defer f.Close()
	info, err := f.Stat()
	a.check(err)
	if err == nil {
		a.add(name, 0o644|int64(info.Mode()&0o111), info.Size(), f)
	}
}

// addSame adds a file that must still be the one that the campaign used.
func (a *archive) addSame(ctx context.Context, name, from, hash string) {
	now, err := process.HashFile(ctx, from)
	if err == nil && hash != "" && now != hash {
		err = fmt.Errorf("%s has changed since the campaign used it", from)
	}
	a.check(err)
	a.addFile(name, from)
}

// Write writes the archive, as a gzipped tar file.
func (p Pack) Write(ctx context.Context, w io.Writer) error {
	zipped := gzip.NewWriter(w)
	a := &archive{tar: tar.NewWriter(zipped), root: p.Name, names: map[string]bool{}}
	p.results(a)
	r := p.recipe(ctx, a)
	p.runtime(ctx, a, r)
	if r.View = p.View != ""; r.View {
		a.addFile("view.json", p.View)
	}
	for _, file := range []struct {
		name, source string
		mode         int64
	}{{"pcover", launcher, 0o755}, {"redo.sh", redoScript, 0o755}, {"README.md", readme, 0o644}} {
		var text strings.Builder
		t, err := template.New(file.name).Funcs(template.FuncMap{"quote": quote}).Parse(file.source)
		a.check(err)
		if err == nil {
			a.check(t.Execute(&text, r))
		}
		a.addText(file.name, file.mode, text.String())
	}
	return cmp.Or(a.err, context.Cause(ctx), a.tar.Close(), zipped.Close())
}

// quote makes one word for the shell.
func quote(s string) string { return "'" + strings.ReplaceAll(s, "'", `'\''`) + "'" }

func (p Pack) results(a *archive) {
	files, err := result.Files(p.Campaign, "")
	a.check(err)
	for _, file := range files {
		a.addFile("results/"+filepath.Base(file), file)
	}
	for _, r := range p.Source.Runs {
		if info, err := os.Lstat(r.LogPath()); err == nil && info.Mode().IsRegular() {
			a.addFile(path.Join("results", r.Log), r.LogPath())
		}
		if info, err := os.Lstat(r.CandidatesPath()); err == nil && info.Mode().IsRegular() {
			a.addFile(path.Join("results", r.Candidates), r.CandidatesPath())
		}
	}
	for _, plan := range p.Source.Plans {
		plan.Instances, plan.WorkDir = maps.Clone(plan.Instances), ""
		for id := range plan.Instances {
			plan.Instances[id] = "nets/" + id
		}
		name, data := plan.File()
		a.addText(path.Join("results", name), 0o644, string(data))
	}
}
