package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pcover/pcover/internal/testkit/testenv"
)

func pages(t *testing.T) map[string]string {
	t.Helper()
	top, _ := filepath.Glob("../../*.md")
	docs, _ := filepath.Glob("../../docs/*.md")
	measurements, _ := filepath.Glob("../../docs/measurements/*.md")
	contents := map[string]string{}
	for _, path := range slices.Concat(top, docs, measurements) {
		contents[path] = testenv.Read(t, path)
	}
	return contents
}

// In a "console" block, "$ " starts a command and the other lines are all that it
// prints, where "..." stands for any text. The blocks of a page share a folder.
func TestExamplesInTheDocs(t *testing.T) {
	examples := 0
	for path, page := range pages(t) {
		dir := t.TempDir()
		if err := os.CopyFS(dir+"/docs/examples", os.DirFS("../../docs/examples")); err != nil {
			t.Fatal(err)
		}
		for _, block := range regexp.MustCompile("(?s)```console(\n.*?)```").FindAllStringSubmatch(page, -1) {
			for _, example := range strings.Split(block[1], "\n$ ")[1:] {
				examples++
				command, want, _ := strings.Cut(example, "\n")
				cmd := exec.CommandContext(t.Context(), "sh", "-c", strings.ReplaceAll(command, "bin/pcover", "pcover"))
				cmd.Dir = dir
				got, err := cmd.CombinedOutput()
				pattern := strings.ReplaceAll(regexp.QuoteMeta(strings.TrimSpace(want)), `\.\.\.`, ".*")
				failed := err != nil && !strings.Contains(want, "pcover: ")
				if failed || !regexp.MustCompile("(?s)^"+pattern+"$").MatchString(strings.TrimSpace(string(got))) {
					t.Errorf("%s: $ %s\n%s\n%v; the page shows:\n%s", path, command, got, err, want)
				}
			}
		}
	}
	if examples == 0 {
		t.Error("no example was found")
	}
}

// anchors returns the names by which GitHub links to the headings of a page.
func anchors(page string) (names []string) {
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(page, -1) {
		words := regexp.MustCompile(`[^\w -]`).ReplaceAllString(strings.ToLower(heading[1]), "")
		names = append(names, strings.ReplaceAll(words, " ", "-"))
	}
	return names
}

func TestLinksAndListingsInTheDocs(t *testing.T) {
	for path, page := range pages(t) {
		for _, link := range regexp.MustCompile(`\]\(([^):#]+)[)#]`).FindAllStringSubmatch(page, -1) {
			if _, err := os.Stat(filepath.Join(filepath.Dir(path), link[1])); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
		for _, link := range regexp.MustCompile(`\]\(([^):#]*)#([^)]+)\)`).FindAllStringSubmatch(page, -1) {
			target := page
			if link[1] != "" {
				target = testenv.Read(t, filepath.Join(filepath.Dir(path), link[1]))
			}
			if known := anchors(target); !slices.Contains(known, link[2]) {
				t.Errorf("%s links to %s#%s, want one of its headings %q", path, link[1], link[2], known)
			}
		}
		for _, listing := range regexp.MustCompile("(?s)<!-- from (\\S+) -->\n```\\w*\n(.*?)```").FindAllStringSubmatch(page, -1) {
			if !strings.Contains(testenv.Read(t, "../../"+listing[1]), listing[2]) {
				t.Errorf("%s: a listing is not in %s", path, listing[1])
			}
		}
	}
}
