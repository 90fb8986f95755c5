// Package present writes answers and proofs for people and for other programs.
// It decides nothing.
package present

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/pcover/pcover/cover/engine"
	"github.com/pcover/pcover/internal/nets/markings"
	"github.com/pcover/pcover/internal/nets/runs"
	"github.com/pcover/pcover/internal/system/table"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format"
	"github.com/pcover/pcover/petri/proof"
	"github.com/pcover/pcover/petri/transfer"
)

// Version is the field "version" of every JSON answer.
const Version = 1

// JSON writes v as one indented document.
func JSON(w io.Writer, v any) error {
	enc := json.NewEncoder(w)
	enc.SetEscapeHTML(false)
	enc.SetIndent("", "  ")
	return enc.Encode(v)
}

// A Check is the answer of "pcover check".
type Check struct {
	Version int    `json:"version"`
	File    string `json:"file"`
	Preset  string `json:"preset"`
	engine.Result
	ReadSeconds  float64 `json:"read_seconds"`
	ProofChecked bool    `json:"proof_checked"`
	Plugins
	// Witness is in the format of a proof file.
	Witness json.RawMessage `json:"witness,omitempty"`
}

// Plugins says which programs had a part in an answer. Both maps are by the plugin's name.
type Plugins struct {
	Hashes map[string]string   `json:"plugins,omitempty"`
	Args   map[string][]string `json:"plugin_args,omitempty"`
}

// Add records a plugin.
func (p *Plugins) Add(name, sha256 string, args []string) {
	if p.Hashes == nil {
		p.Hashes, p.Args = map[string]string{}, map[string][]string{}
	}
	p.Hashes[name] = sha256
	if len(args) > 0 {
		p.Args[name] = args
	}
}

// Trust says whether "uncoverable" takes a plugin's word.
func (c Check) Trust() string {
	if c.RestsOn == "" {
		return "the verdict rests on no plugin"
	}
	return "the verdict rests on " + c.RestsOn + ", which pcover has not checked; it is wrong if that is unsound"
}

// WriteJSON writes the answer, with the witness unless it is to be brief.
func (c Check) WriteJSON(w io.Writer, p *transfer.Problem, brief bool) error {
	c.Version, c.ProofChecked = Version, c.Proof != nil
	if c.Verdict == engine.Coverable && !brief {
		var witness bytes.Buffer
		if err := proof.Write(&witness, &p.Net, c.Proof); err != nil {
			return err
		}
		c.Witness = witness.Bytes()
	}
	return JSON(w, c)
}

// Text returns the answer for a terminal. Its first word is the verdict.
func (c Check) Text(p *transfer.Problem, brief bool) string {
	var out lines
	if c.Verdict == engine.Unknown {
		out.add("unknown (%s)", c.Reason)
	} else {
		out.add("%s", c.Verdict)
	}
	if brief {
		return out.String()
	}
	switch {
	case c.Verdict == engine.Coverable:
		w := c.Proof.Witness
		out.field("target", "%s", p.Describe(w.Target, ">="))
		if len(w.Initial) > 0 {
			out.field("start", "%s", p.Describe(w.Initial, "="))
		}
		out.field("run", "%s", Run(&p.Net, w.Steps))
		fallthrough
	case c.Proof != nil:
		out.field("proof", "%s, checked", Summary(c.Proof))
	case c.RestsOn != "":
		out.field("proof", "none")
	case c.Verdict == engine.Uncoverable && c.Reason == "":
		out.field("proof", "none; --proof asks this preset for a certificate")
	case c.Verdict == engine.Uncoverable:
		out.field("proof", "none; %s", c.Reason)
	}
	if c.Verdict == engine.Uncoverable && len(c.Hashes) > 0 {
		out.field("trust", "%s", c.Trust())
	}
	if c.Shortest {
		out.field("length", "no witness is shorter")
	} else if c.Verdict == engine.Coverable && c.Reason != "" {
		out.field("length", "%s", c.Reason)
	}
	if p != nil {
		out.field("net", "%s", size(c.Size))
	}
	if c.Reduced != nil && *c.Reduced != c.Size {
		out.field("reduced", "%s", size(*c.Reduced))
	}
	n := c.Counters
	out.field("search", "rounds %d, generated %d, tested %d, pruned %d, basis %d, LPs %d, cuts %d, forward %d",
		n.Rounds, n.Generated, n.Tested, n.Pruned, n.Basis, n.LPs, n.Cuts, n.Forward)
	if c.Technique != "" {
		out.field("by", "%s (preset %s)", c.Technique, c.Preset)
	}
	out.field("seconds", "read %.3f, reduce %.3f, search %.3f, proof %.3f", c.ReadSeconds, c.Seconds.Reduce, c.Seconds.Search, c.Seconds.Proof)
	return out.String()
}

// lines builds text in which no name can start a line of its own.
type lines struct{ strings.Builder }

func (l *lines) add(format string, args ...any) {
	l.WriteString(table.Printable(fmt.Sprintf(format, args...)) + "\n")
}

func (l *lines) field(name, format string, args ...any) {
	l.add("%-8s %s", name+":", fmt.Sprintf(format, args...))
}

func count[N int | int64](n N, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func size(s engine.Size) string {
	return count(s.Places, "place") + ", " + count(s.Transitions, "transition") + ", " + count(s.Targets, "target")
}

// Summary says what kind of proof p is, and how large.
func Summary(p *proof.Proof) string {
	switch {
	case p.Witness != nil:
		length := runs.Length(p.Witness.Steps)
		if length.IsInt64() {
			return "a witness of " + count(length.Int64(), "firing")
		}
		return fmt.Sprintf("a witness of %s firings", length)
	case p.Pumping != nil:
		return "a pumping sequence of " + count(len(p.Pumping.Steps), "step")
	case p.Analysis != nil:
		return count(len(p.Analysis.Runs), "run") + " and " + Summary(&proof.Proof{Certificate: &p.Analysis.Certificate})
	case p.Clover != nil:
		return count(len(p.Clover.Runs), "run") + " and closure under firing"
	}
	facts := count(len(p.Certificate.Basis), "marking") + " and " + count(len(p.Certificate.Cuts), "cut")
	for _, cover := range p.Certificate.Covers {
		facts += ", with a cover of " + count(len(cover.Markings), "ω-marking")
	}
	trees, nodes := 0, 0
	for _, s := range p.Certificate.Subnets {
		for _, r := range s.Refutations {
			trees, nodes = trees+1, nodes+len(r.Tree)
		}
	}
	if trees > 0 {
		facts += ", with " + count(trees, "tree") + " of " + count(nodes, "node")
	}
	return "a certificate of " + facts
}

// Claim says what a proof shows.
func Claim(p *petri.Problem, evidence *proof.Proof) string {
	switch {
	case evidence.Pumping != nil:
		return fmt.Sprintf("%q is unbounded", p.Places[evidence.Pumping.Place])
	case evidence.Analysis != nil:
		return "an analysis (" + AnalysisOf("", p, engine.Analysis{Proof: evidence.Analysis}).brief() + ")"
	case evidence.Clover != nil:
		return "a minimal coverability set of " + count(len(markings.WithoutComplements(p, evidence.Clover.Markings)), "ω-marking")
	}
	return evidence.Verdict()
}

// Run writes a firing sequence, with its names as they are typed.
func Run(net *petri.Net, steps []proof.Step) string {
	return runs.Text(steps, func(t int) string { return format.Quote(net.Transitions[t].Name) })
}
