package report

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/bench/internal/view"
	"github.com/pcover/pcover/internal/system/table"
)

const preamble = `% What the files of a pcover report need. Their text takes the fonts of the document.
\usepackage{booktabs, graphicx, pgfplots}
\pgfplotsset{compat=1.14}
`

const pilesNote = "A larger mark is several points that coincide, and a number says how many."

func caption(f *figure.Figure) string {
	if f.HasPiles() {
		return f.Caption + " " + pilesNote
	}
	return f.Caption
}

// latex writes the files that hold others together, and a document that shows how to
// \input each.
func (f *files) latex(sheets []sheet, figures []*figure.Figure, style view.Style, look figure.Look) {
	f.at("preamble.tex").WriteString(preamble)
	out, notes := f.at("report.tex"), f.at("notes.tex")
	columns := map[bool]string{true: "[twocolumn]"}[style.Column < style.Text]
	fmt.Fprintf(out, "\\documentclass%s{article}\n\\usepackage[a4paper, textwidth=%gpt, vmargin=2cm, columnsep=%gpt]{geometry}\n", columns, style.Text, max(style.Text-2*style.Column, 0))
	out.WriteString("\\input{preamble}\n\\input{macros}\n\\begin{document}\n\\section*{pcover report on \\pcoverInstances{} instances}\n")
	panels := slices.DeleteFunc(slices.Clone(figures), func(fig *figure.Figure) bool { return letter(fig) == "" })
	if len(panels) > 0 {
		f.at("figures/evaluation.tex").WriteString(evaluation(panels, style, look))
		out.WriteString("\\input{figures/evaluation}\n")
	}
	for _, fig := range figures {
		fmt.Fprintf(notes, "{\\raggedright\\noindent\\textit{%s.} %s\\par}\\smallskip\n", table.BreakableLaTeX(fig.Title), table.BreakableLaTeX(caption(fig)))
		if letter(fig) == "" {
			fmt.Fprintf(out, "\\noindent\\begin{minipage}[t]{\\ifdim\\linewidth<%.1fpt\\linewidth\\else%.1[1]fpt\\fi}\\vspace{0pt}\\noindent\\input{figures/%s}\\par\\raggedright\\footnotesize %s\\bigskip\\end{minipage}\\hspace{0pt plus 1fil}%%\n",
				look.Width, fig.Name, table.BreakableLaTeX(caption(fig)))
		}
	}
	for i, s := range sheets {
		if i%8 == 0 || s.detail != summary {
			out.WriteString("\\clearpage\n")
		}
		fmt.Fprintf(out, "\\input{tables/%s}\n", s.Name)
		f.at("tables/" + s.Name + "-notes.tex").WriteString(s.printed().NotesLaTeX())
		notes.WriteString(s.printed().NotesLaTeX() + "\\smallskip\n")
	}
	out.WriteString("\\clearpage\n\\section*{Notes}\n\\input{notes}\n\\end{document}\n")
}

// letter returns that of one of the paper's panels, or "".
func letter(f *figure.Figure) string {
	if first, _, _ := strings.Cut(f.Name, "-"); len(first) == 1 {
		return first
	}
	return ""
}

// evaluation is the paper's figure as one float. It holds its panels, so that it can
// be \input from any folder.
func evaluation(panels []*figure.Figure, style view.Style, look figure.Look) string {
	environment := map[bool]string{false: "figure", true: "figure*"}[style.Column < style.Text]
	var out strings.Builder
	fmt.Fprintf(&out, "%% Needs preamble.tex.\n\\begin{%s}[tp]\n\\centering\n", environment)
	var sentences []string
	piles := false
	for k, panel := range panels {
		p := *panel
		if !look.Titles {
			p.Title = "(" + letter(panel) + ")"
		}
		fmt.Fprintf(&out, "\\begin{minipage}[t]{%.3f\\linewidth}\\centering\n%s\\end{minipage}", 0.99/float64(style.Abreast), p.Pgfplots(figure.Look{Width: style.Panel(), Titles: true}))
		if (k+1)%style.Abreast == 0 || k == len(panels)-1 {
			out.WriteString(map[bool]string{true: "\\par\n", false: "\\par\\medskip\n"}[k == len(panels)-1])
		} else {
			out.WriteString("\\hfill\n")
		}
		// Panels that follow each other with the same summary share it.
		piles = piles || panel.HasPiles()
		first := k
		for first > 0 && panels[first-1].Summary == panel.Summary {
			first--
		}
		if k == len(panels)-1 || panels[k+1].Summary != panel.Summary {
			letters := strings.Join(slices.Compact([]string{letter(panels[first]), letter(panel)}), "–")
			sentences = append(sentences, "("+letters+") "+cmp.Or(panel.Summary, panel.Caption))
		}
	}
	if piles {
		sentences = append(sentences, pilesNote)
	}
	text := table.BreakableLaTeX(strings.Join(sentences, " "))
	if stamp := panels[0].Stamp; stamp != "" {
		text += ` \textbf{` + table.LaTeX(stamp) + ".}"
	}
	fmt.Fprintf(&out, "\\caption{%s}\\label{fig:pcover-evaluation}\n\\ifdefined\\Description\\Description{%d plots, as the caption says.}\\fi\n\\end{%s}\n", text, len(panels), environment)
	return out.String()
}
