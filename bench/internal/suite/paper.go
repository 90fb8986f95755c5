package suite

import (
	"bytes"
	"context"
	_ "embed" // for the paper's verdicts
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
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

// FetchPaper copies the suite from a git repository into dir, which appears
// whole or not at all.
func FetchPaper(ctx context.Context, repository, commit, dir string) error {
	if !regexp.MustCompile(`^[0-9a-f]{40}$`).MatchString(commit) {
		return fmt.Errorf("the commit %q is not 40 hexadecimal digits", commit)
	}
	if _, err := os.Stat(repository); err == nil {
		if repository, err = filepath.Abs(repository); err != nil {
			return err
		}
	}
	if err := os.MkdirAll(filepath.Dir(dir), 0o777); err != nil {
		return err
	}
	work, err := os.MkdirTemp(filepath.Dir(dir), ".fetch-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(work)
	git := func(args ...string) error {
		// The folders are named, so that GIT_DIR cannot point git elsewhere.
		cmd := exec.CommandContext(ctx, "git", append([]string{"--git-dir=.git", "--work-tree=.", "-c", "core.autocrlf=false"}, args...)...)
		cmd.Dir = work
		if output, err := cmd.CombinedOutput(); err != nil {
			return errors.Join(context.Cause(ctx), fmt.Errorf("git %s: %w: %s", args[0], err, bytes.TrimSpace(output)))
		}
		return nil
	}
	err = git("init", "--quiet")
	if err == nil && git("fetch", "--quiet", "--depth=1", "--", repository, commit) != nil {
		// Not every server gives out a commit by its hash.
		err = git("fetch", "--quiet", "--", repository, "+refs/heads/*:refs/remotes/origin/*")
	}
	if err == nil {
		err = git("checkout", "--quiet", commit, "--", paperFolder)
	}
	if err != nil {
		return fmt.Errorf("cannot fetch commit %.12s from %s: %w", commit, repository, err)
	}
	return os.Rename(filepath.Join(work, paperFolder), dir)
}
