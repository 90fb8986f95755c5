package suite

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/pcover/pcover/internal/system/atomicfile"
)

// lostList names the files whose content a repository did not have.
const lostList = ".missing"

// Missing returns the files that the paper's suite in dir should have and does not.
func Missing(dir string) []string {
	lost, _ := os.ReadFile(filepath.Join(dir, lostList)) // Mostly there is none.
	names := slices.AppendSeq(strings.FieldsFunc(string(lost), func(r rune) bool { return r == '\n' }), maps.Keys(PaperVerdicts()))
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), func(name string) bool { return atomicfile.Absent(filepath.Join(dir, name)) != nil })
}

// A repository is a git directory.
type repository string

func (r repository) git(ctx context.Context, args ...string) *exec.Cmd {
	// The folder is named, so that GIT_DIR cannot point git elsewhere.
	return exec.CommandContext(ctx, "git", append([]string{"--git-dir=" + string(r)}, args...)...)
}

func (r repository) run(ctx context.Context, args ...string) (string, error) {
	var stderr bytes.Buffer
	cmd := r.git(ctx, args...)
	cmd.Stderr = &stderr
	output, err := cmd.Output()
	if err != nil {
		return "", errors.Join(context.Cause(ctx), fmt.Errorf("git %s: %w: %s", args[0], err, bytes.TrimSpace(stderr.Bytes())))
	}
	return string(output), nil
}

// FetchPaper copies the suite from a git repository into dir, which appears at once
// with all that the repository has. If dir is there, it gains the files that it lacks.
func FetchPaper(ctx context.Context, from, commit, dir string) error {
	if !regexp.MustCompile(`^[0-9a-f]{40}$`).MatchString(commit) {
		return fmt.Errorf("the commit %q is not 40 hexadecimal digits", commit)
	}
	if err := os.MkdirAll(filepath.Dir(dir), 0o777); err != nil {
		return err
	}
	work, err := os.MkdirTemp(filepath.Dir(dir), ".fetch-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	into := dir
	if atomicfile.Absent(dir) == nil {
		into = filepath.Join(work, "suite")
	}
	r, err := open(ctx, from, commit, work)
	if err == nil {
		err = r.extract(ctx, commit, into)
	}
	if err != nil {
		return fmt.Errorf("cannot fetch commit %.12s from %s: %w", commit, from, err)
	}
	if into == dir {
		return nil
	}
	return os.Rename(into, dir)
}

// open reads a mirror on this machine where it is, since git refuses to fetch from
// one that lacks a single file.
func open(ctx context.Context, from, commit, work string) (repository, error) {
	local := strings.TrimPrefix(from, "file://")
	for _, dir := range []string{filepath.Join(local, ".git"), local} {
		if _, err := os.Stat(dir); err == nil {
			return repository(dir), nil
		}
	}
	r := repository(filepath.Join(work, "git"))
	_, err := r.run(ctx, "init", "--quiet", "--bare")
	if err != nil {
		return r, err
	}
	// Not every server gives out a commit by its hash, and some lack the largest files.
	const heads = "+refs/heads/*:refs/remotes/origin/*"
	for _, args := range [][]string{{"--depth=1", "--", from, commit}, {"--", from, heads}, {"--filter=blob:limit=4m", "--", from, heads}} {
		_, failure := r.run(ctx, append([]string{"fetch", "--quiet"}, args...)...)
		if failure == nil {
			return r, nil
		}
		err = cmp.Or(err, failure)
	}
	return r, err
}

func (r repository) extract(ctx context.Context, commit, dir string) error {
	tree := commit + ":" + paperFolder
	listing, err := r.run(ctx, "ls-tree", "-r", "-z", tree)
	if err != nil {
		return err
	}
	objects, err := r.run(ctx, "rev-list", "--objects", "--missing=print", tree)
	if err != nil {
		return err
	}
	var lost []string
	for entry := range strings.SplitSeq(listing, "\x00") {
		about, name, _ := strings.Cut(entry, "\t")
		fields, path := strings.Fields(about), filepath.Join(dir, name)
		switch {
		case len(fields) != 3 || !strings.HasPrefix(fields[0], "100") || !filepath.IsLocal(name) || atomicfile.Absent(path) != nil:
		case strings.Contains(objects, "?"+fields[2]):
			lost = append(lost, name)
		default:
			if err := r.copy(ctx, fields[2], path); err != nil {
				return err
			}
		}
	}
	if err := os.MkdirAll(dir, 0o777); err != nil || len(lost) == 0 {
		return err
	}
	return atomicfile.Replace(filepath.Join(dir, lostList), atomicfile.Bytes([]byte(strings.Join(lost, "\n")+"\n")))
}

func (r repository) copy(ctx context.Context, blob, path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	return atomicfile.Create(path, func(w io.Writer) error {
		cmd := r.git(ctx, "cat-file", "blob", blob)
		cmd.Stdout = w
		return cmd.Run()
	})
}
