package document

import (
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/internal/system/text"
)

// So much of a log is in the page, and so much of all logs. The rest is a link.
const maxLog, maxLogs = 16 << 10, 24 << 20

// logs collects those that the page links to.
type logs struct {
	Entries []log
	dir     string // of the page
	// first gives the position of the entry for the first repeat. The others follow it.
	first map[*result.Run]int
	bytes int
}

type log struct {
	Title      string `json:"title"`
	Text       string `json:"text"`
	File       string `json:"file"`
	Candidates string `json:"candidates,omitempty"`
	// Next is the position of the next repeat, or its own if it has no other.
	Next int `json:"next"`
}

func newLogs(dir string) *logs {
	dir, _ = filepath.Abs(dir) // Without a working folder, there are no links.
	return &logs{Entries: []log{}, dir: dir, first: map[*result.Run]int{}}
}

// add returns the position of the log to open for some runs, if that is still there.
func (l *logs) add(runs Runs, instance string) (position int, kept bool) {
	if l.link(runs.Repeats[runs.Shown].LogPath()) == "" {
		return 0, false
	}
	if first, known := l.first[runs.Repeats[0]]; known {
		return first + runs.Shown, true
	}
	first, n := len(l.Entries), len(runs.Repeats)
	l.first[runs.Repeats[0]] = first
	for k, r := range runs.Repeats {
		entry := log{Title: fmt.Sprintf("%s on %s", runs.Tool.Spoken(), instance), Next: first + (k+1)%n}
		if n > 1 {
			entry.Title += fmt.Sprintf(", repeat %d of %d", k+1, n)
		}
		entry.File = l.link(r.LogPath())
		entry.Candidates = l.link(r.CandidatesPath())
		entry.Text = l.excerpt(r.LogPath())
		l.Entries = append(l.Entries, entry)
	}
	return first + runs.Shown, true
}

// link returns the address of a file from the page, or "" if there is no such file.
func (l *logs) link(path string) string {
	if info, err := os.Lstat(path); err != nil || !info.Mode().IsRegular() {
		return ""
	}
	absolute, _ := filepath.Abs(path)
	relative, err := filepath.Rel(l.dir, absolute)
	if err != nil {
		return ""
	}
	return (&url.URL{Path: "./" + relative}).EscapedPath()
}

func (l *logs) excerpt(path string) string {
	if l.bytes >= maxLogs {
		return "This log is not in the page, which would be too large."
	}
	data, err := os.ReadFile(path)
	if err != nil || l.link(path) == "" {
		return "This log was not kept."
	}
	if len(data) > maxLog {
		data = slices.Concat(data[:maxLog/2], []byte("\n[the middle is only in the file]\n"), data[len(data)-maxLog/2:])
	}
	l.bytes += len(data)
	return text.UTF8(string(data))
}
