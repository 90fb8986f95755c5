package main

import (
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"html"
	"image/png"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pcover/pcover/internal/testkit/testenv"
)

const awkward = `=a_b % & # <script>alert(1) "c" \d{e}$~^[é]世.spec`

// awkwardReport reproduces on enough instances for a long table, some of whose
// names mean something in LaTeX, HTML and CSV. A tool has such a name too.
func awkwardReport(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	net := testenv.Read(t, "../../docs/examples/mutex.spec")
	testenv.Write(t, dir, "s_1 &/"+awkward, net)
	testenv.Write(t, dir, "s_1 &/[b].spec", strings.Replace(net, "lock = 1", "lock = 2", 1))
	config := testenv.Write(t, dir, "tools.json", `{"version": 1, "tools": [{"name": "=t_1 <b>%&", "pcover": ["check", "--without", "pairs"]}]}`)
	call(t, 0, dir, "pcover", "reproduce", "s_1 &", "--out", "out", "--config", config, "--tools", "=t_1 <b>%&", "--repeat", "2", "--jobs", "2")
	for i := range 40 {
		testenv.Write(t, dir, "s_1 &/more/"+strings.Repeat("long_", i+1)+".spec", net)
	}
	call(t, 0, dir, "pcover", "bench", "run", "s_1 &", "--out", "out", "--jobs", "2")
	call(t, 0, dir, "pcover", "bench", "report", "out", "--out", "out/report")
	return dir + "/out/report"
}

func TestReportWithAwkwardNames(t *testing.T) {
	report := awkwardReport(t)
	t.Run("files", func(t *testing.T) { checkFiles(t, report) })
	t.Run("pdflatex", func(t *testing.T) {
		testenv.Need(t, "pdflatex")
		log := call(t, 0, report, "pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "report.tex")
		if !strings.Contains(testenv.Read(t, report+"/tables/instances.tex"), "longtable") || !strings.Contains(log, "Output written") {
			t.Error(log)
		}
	})
	t.Run("chromium", func(t *testing.T) { checkPage(t, report) })
}

func checkFiles(t *testing.T, report string) {
	t.Helper()
	for _, name := range []string{"a-icover-vs-qcover", "b-icover-vs-qcover-pp", "c-qcover-pp-vs-qcover", "d-pruning", "e-places-left", "f-transitions-left", "cactus"} {
		stem := filepath.Join(report, "figures", name)
		_, errPNG := png.Decode(strings.NewReader(testenv.Read(t, stem+".png")))
		errSVG := xml.Unmarshal([]byte(testenv.Read(t, stem+".svg")), &struct{}{})
		if errPNG != nil || errSVG != nil || !strings.HasPrefix(testenv.Read(t, stem+".pdf"), "%PDF") || !strings.Contains(testenv.Read(t, stem+".tex"), "coordinates") {
			t.Errorf("%s: %v, %v", name, errPNG, errSVG)
		}
	}
	rows, err := csv.NewReader(strings.NewReader(testenv.Read(t, report+"/tables/instances.csv"))).ReadAll()
	if err != nil || rows[1][0] != "'"+awkward {
		t.Errorf("%q, %v", rows[1], err)
	}
}

// driver clicks a column's heading twice, and leaves what it saw in the page.
const driver = `<script>
const table = document.querySelector("#instances table");
const column = name => Array.from(table.tHead.rows[0].cells).find(th => th.textContent === name);
const values = th => Array.from(table.tBodies[0].rows, row => parseFloat(row.cells[th.cellIndex].textContent.replace("†", "")));
addEventListener("load", () => {
  const th = column("auto"), seen = {names: Array.from(table.tBodies[0].rows, row => row.cells[0].textContent)};
  th.querySelector("button").click();
  seen.up = values(th);
  th.querySelector("button").click();
  seen.down = values(th);
  seen.widths = Array.from(document.images, image => image.naturalWidth);
  seen.markup = document.querySelectorAll("td *, b").length;
  seen.tool = column("=t_1 <b>%&") !== undefined;
  document.body.textContent = "SEEN" + JSON.stringify(seen) + "SEEN";
});
</script></body>`

func checkPage(t *testing.T, report string) {
	t.Helper()
	testenv.Need(t, "chromium")
	page := testenv.Read(t, report+"/index.html")
	if outside := regexp.MustCompile(`(src|href)="[^#d]`).FindString(page); outside != "" {
		t.Errorf("the page is not self-contained: %s", outside)
	}
	profile, err := os.MkdirTemp("", "chromium") //nolint:usetesting // Its helpers may still write there when the test ends.
	if err != nil {
		t.Fatal(err)
	}
	defer os.RemoveAll(profile)
	args := []string{"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
		"--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir=" + profile, "--dump-dom"}
	if os.Geteuid() == 0 {
		args = append(args, "--no-sandbox")
	}
	driven := testenv.Write(t, t.TempDir(), "page.html", strings.Replace(page, "</body>", driver, 1))
	dom := strings.Split(call(t, 0, "", "chromium", append(args, "file://"+driven)...)+"SEEN", "SEEN")[1]
	var seen struct {
		Names            []string
		Up, Down, Widths []float64
		Markup           int
		Tool             bool
	}
	if err := json.Unmarshal([]byte(html.UnescapeString(dom)), &seen); err != nil {
		t.Fatal(err)
	}
	slices.Reverse(seen.Down)
	if len(seen.Up) != 42 || !slices.IsSorted(seen.Up) || !slices.Equal(seen.Up, seen.Down) {
		t.Errorf("sorting gives %v and %v", seen.Up, seen.Down)
	}
	if seen.Names[0] != awkward || seen.Markup != 0 || !seen.Tool || len(seen.Widths) < 7 || slices.Contains(seen.Widths, 0) {
		t.Errorf("%+v", seen)
	}
}
