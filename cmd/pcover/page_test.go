package main

import (
	"encoding/json"
	"html"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/pcover/pcover/internal/testkit/testenv"
)

func chromium(t *testing.T, args ...string) string {
	t.Helper()
	testenv.Need(t, "chromium")
	profile, err := os.MkdirTemp("", "chromium") //nolint:usetesting // Its helpers may still write there when the test ends.
	if err != nil {
		t.Fatal(err)
	}
	defer os.RemoveAll(profile)
	return call(t, 0, "", "chromium", append(testenv.ChromiumFlags(profile), args...)...)
}

// checkPage lets testdata/page/reader.js use the page in a browser.
func checkPage(t *testing.T, report string) {
	t.Helper()
	page := testenv.Read(t, report+"/index.html")
	if outside := regexp.MustCompile(`src="[^"]*|href="\w+:[^"]*`).FindString(page); outside != "" {
		t.Errorf("the page has %s, want it to need nothing from outside", outside)
	}
	name, _ := json.Marshal(awkward)
	reader := "<script>const awkward = " + string(name) + ";" + testenv.Read(t, "testdata/page/reader.js") + "</script></body>"
	driven := testenv.Write(t, t.TempDir(), "page.html", strings.Replace(page, "</body>", reader, 1))
	dom := chromium(t, "--window-size=500,900", "--virtual-time-budget=60000", "--disable-ipc-flooding-protection", "--dump-dom", "file://"+driven)
	var seen struct {
		Results []struct{ Name, Got, Want string }
		Files   []string
	}
	if err := json.Unmarshal([]byte(html.UnescapeString(strings.Split(dom+"SEEN", "SEEN")[1])), &seen); err != nil || len(seen.Results) < 30 {
		t.Errorf("the reader made %d checks, want 30 or more: %v", len(seen.Results), err)
	}
	for _, result := range seen.Results {
		if result.Got != result.Want {
			t.Errorf("%s: got %s, want %s", result.Name, result.Got, result.Want)
		}
	}
	for _, link := range seen.Files {
		file, _ := url.PathUnescape(link)
		if _, err := os.Stat(filepath.Join(report, file)); err != nil {
			t.Errorf("the link %s leads nowhere: %v", link, err)
		}
	}
}

// checkPrint counts the rows of the table of runs on paper. That table starts folded, and is the longest and the widest.
func checkPrint(t *testing.T, report string) {
	t.Helper()
	testenv.Need(t, "pdftotext")
	pdf := filepath.Join(t.TempDir(), "page.pdf")
	chromium(t, "--print-to-pdf="+pdf, "file://"+report+"/index.html")
	_, printed, _ := strings.Cut(call(t, 0, "", "pdftotext", "-layout", pdf, "-"), "Every run")
	want := strings.Count(testenv.Read(t, report+"/tables/runs.csv"), "\n") - 1
	if got := len(regexp.MustCompile(`\b(true|false)\b`).FindAllString(printed, -1)); got != want || !strings.Contains(printed, "basis") {
		t.Errorf("%d runs are printed, want %d with their last column", got, want)
	}
}
