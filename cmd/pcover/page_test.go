package main

import (
	"encoding/json"
	"html"
	"net/url"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/pcover/pcover/internal/testkit/testenv"
)

// driver uses the page as a reader would, and leaves what it saw in it.
const driver = `<script>
addEventListener("load", () => {
  const section = document.getElementById("instances"), table = section.querySelector("table");
  const rows = () => Array.from(table.tBodies[0].rows).filter(row => row.checkVisibility());
  const names = () => rows().map(row => row.cells[0].textContent);
  const filter = values => {
    for (const field of ["text", "outcome", "tool"]) section.querySelector("form").elements[field].value = values[field] ?? "";
    section.querySelector("input").dispatchEvent(new Event("input", {bubbles: true}));
    return names();
  };
  const follow = () => {
    rows()[0].querySelector("a").click();
    const dialog = document.getElementById("log"), text = dialog.checkVisibility() ? dialog.innerText : "";
    const link = dialog.querySelector("a").getAttribute("href");
    dialog.close();
    return {text, link};
  };
  const seen = {all: names()};
  seen.byText = filter({text: '<SCRIPT>alert(1) "c"'});
  seen.log = follow();
  seen.byOutcome = filter({outcome: "error"});
  seen.errorLog = follow();
  seen.byTool = filter({tool: "=t_1 <b>%&"});

  filter({outcome: "solved"});
  const th = Array.from(table.tHead.rows[0].cells).find(th => th.textContent === "auto");
  const sort = () => {
    th.querySelector("button").click();
    return rows().map(row => parseFloat(row.cells[th.cellIndex].textContent.replace("†", "")));
  };
  seen.up = sort();
  seen.down = sort();

  const tip = document.getElementById("tip");
  seen.tips = Array.from(document.querySelector("figure").querySelectorAll(".point"), point => {
    point.scrollIntoView({block: "center"});
    const box = point.getBoundingClientRect();
    document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2).dispatchEvent(new MouseEvent("mouseover", {bubbles: true}));
    const text = tip.checkVisibility() ? tip.textContent : "";
    point.dispatchEvent(new MouseEvent("mouseover"));
    return text && tip.textContent;
  });
  seen.figures = document.querySelectorAll("figure svg").length;
  seen.markup = document.querySelectorAll("td :not(a, sub), b").length;
  document.body.textContent = "SEEN" + JSON.stringify(seen) + "SEEN";
});
</script></body>`

func checkPage(t *testing.T, report string) {
	t.Helper()
	testenv.Need(t, "chromium")
	page := testenv.Read(t, report+"/index.html")
	if outside := regexp.MustCompile(`(src|href)="[^#]`).FindString(page); outside != "" {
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
	type log struct{ Text, Link string }
	var seen struct {
		All, ByText, ByOutcome, ByTool, Tips []string
		Log, ErrorLog                        log
		Up, Down                             []float64
		Figures, Markup                      int
	}
	if err := json.Unmarshal([]byte(html.UnescapeString(dom)), &seen); err != nil {
		t.Fatal(err)
	}
	slices.Reverse(seen.Down)
	file, _ := url.PathUnescape(seen.ErrorLog.Link)
	for what, holds := range map[string]bool{
		"shows every instance": len(seen.All) == 43 && seen.Figures >= 7,
		"keeps names as text":  seen.All[0] == awkward && seen.Markup == 0,
		"filters by text":      slices.Equal(seen.ByText, []string{awkward}),
		"filters by outcome":   slices.Equal(seen.ByOutcome, []string{"refused<b>.spec"}),
		"filters by tool":      slices.Equal(seen.ByTool, []string{awkward, "[b].spec"}),
		"sorts":                len(seen.Up) == 42 && slices.IsSorted(seen.Up) && slices.Equal(seen.Up, seen.Down),
		"names a point":        !slices.Contains(seen.Tips, "") && strings.Contains(strings.Join(seen.Tips, ""), awkward),
		"opens a log":          strings.Contains(seen.Log.Text, awkward) && strings.Contains(seen.Log.Text, "uncoverable"),
		"links to its file":    strings.Contains(seen.ErrorLog.Text, "pcover: ") && strings.Contains(testenv.Read(t, filepath.Join(report, file)), "refused<b>.spec"),
	} {
		if !holds {
			t.Errorf("the page never %s: %+v", what, seen)
		}
	}
}
