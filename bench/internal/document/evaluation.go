package document

import (
	"fmt"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/internal/system/table"
)

// An evaluation is several figures as one float, like the paper's.
type evaluation struct {
	panels    []*figure.Figure
	style     view.Style
	look      figure.Look
	selection table.Text
}

// tag returns what names the panels from first to last. A lone one needs no name.
func (e evaluation) tag(first, last int) string {
	switch {
	case len(e.panels) == 1:
		return ""
	case first == last:
		return fmt.Sprintf("(%c)", 'a'+first)
	}
	return fmt.Sprintf("(%c–%c)", 'a'+first, 'a'+last)
}

// float can be \input from any folder. Its panels have other letters and sizes than the
// figures that they show, so as PDF they are files of their own.
func (e evaluation) float(f *files) string {
	environment := "figure"
	if e.style.Column < e.style.Text {
		environment = "figure*"
	}
	var out strings.Builder
	fmt.Fprintf(&out, "%% Needs preamble.tex.\n\\begin{%s}[tp]\n\\centering\n", environment)
	for k, panel := range e.panels {
		p := *panel
		p.Name, p.Title = fmt.Sprintf("evaluation-%c", 'a'+k), table.Words(e.tag(k, k))
		if e.look.Titles {
			p.Title = table.Join(" ", p.Title, panel.Title)
		}
		fmt.Fprintf(&out, "\\begin{minipage}[t]{%.3f\\linewidth}\\centering\n%s\\end{minipage}",
			0.99/float64(e.style.Abreast), f.picture(&p, figure.Look{Width: e.style.Panel(), Titles: len(p.Title) > 0}))
		switch {
		case k == len(e.panels)-1 || (k+1)%e.style.Abreast == 0 && f.includesPDF: // An image has a margin of its own.
			out.WriteString("\\par\n")
		case (k+1)%e.style.Abreast == 0:
			out.WriteString("\\par\\medskip\n")
		default:
			out.WriteString("\\hfil\n")
		}
	}
	fmt.Fprintf(&out, "\\caption{%s}\\label{fig:pcover-evaluation}\n\\ifdefined\\Description\\Description{%s, as the caption says.}\\fi\n\\end{%s}\n",
		e.caption(), table.Count(len(e.panels), "plot"), environment)
	return out.String()
}

// caption lets panels that follow each other share a summary.
func (e evaluation) caption() string {
	var sentences []table.Text
	var stamps []string
	first := 0
	for k, panel := range e.panels {
		summary := panel.Summary
		if len(summary) == 0 {
			summary = panel.Caption
		}
		if k == len(e.panels)-1 || !slices.Equal(e.panels[k+1].Summary, summary) {
			sentences = append(sentences, table.Words(e.tag(first, k)), summary)
			first = k + 1
		}
		for stamp := range strings.SplitSeq(panel.Stamp, "; ") {
			if stamp != "" && !slices.Contains(stamps, stamp) {
				stamps = append(stamps, stamp)
			}
		}
	}
	text := table.Join(" ", append(sentences, figure.PilesNote(e.panels...), e.selection)...).BreakableLaTeX()
	if len(stamps) > 0 {
		text += ` \textbf{` + table.Words(strings.Join(stamps, "; ")).LaTeX() + ".}"
	}
	return text
}
