package document

import (
	"fmt"
	"slices"

	"github.com/pcover/pcover/bench/internal/figure"
	"github.com/pcover/pcover/bench/internal/view"
)

const (
	pgfplotsPreamble = `% What the files of a pcover report need. Their text takes the fonts of the document.
\usepackage{booktabs, graphicx, pgfplots}
\pgfplotsset{compat=1.14}
`
	pdfPreamble = `% What the files of a pcover report need. Its figures are PDF files in the folder figures beside this file.
% If they are elsewhere, or LaTeX is from before 2020-10, first say \newcommand{\pcoverfigures}{FOLDER/}.
\usepackage{booktabs, graphicx}
\providecommand{\CurrentFilePath}{}
\ifdefined\pcoverfigures\else
  \edef\pcoverfigures{\if\relax\CurrentFilePath\relax\else\CurrentFilePath/\fi figures/}
\fi
`
)

// picture returns the LaTeX of a figure, and sees to the PDF file that it may need.
func (f *files) picture(fig *figure.Figure, look figure.Look) string {
	if !f.includesPDF {
		return fig.Pgfplots(look)
	}
	if pdf := f.at("figures/" + fig.Name + ".pdf"); pdf.Len() == 0 {
		f.check(fig.Image(pdf, "pdf", look))
	}
	return fig.Include(look)
}

// latex writes the files that hold others together, and a document that shows how to
// \input each.
func (r *Report) latex(f *files, style view.Style, look figure.Look) {
	f.at("macros.tex").WriteString(r.Macros)
	preamble := pgfplotsPreamble
	if f.includesPDF {
		preamble = pdfPreamble
	}
	f.at("preamble.tex").WriteString(preamble)
	out, notes := f.at("report.tex"), f.at("notes.tex")
	columns := ""
	if style.Column < style.Text {
		columns = "[twocolumn]"
	}
	fmt.Fprintf(out, "\\documentclass%s{article}\n\\usepackage[a4paper, textwidth=%gpt, vmargin=2cm, columnsep=%gpt]{geometry}\n", columns, style.Text, max(style.Text-2*style.Column, 0))
	out.WriteString("\\input{preamble}\n\\input{macros}\n\\begin{document}\n\\section*{pcover report on \\pcoverInstances{} instances}\n")
	out.WriteString("\\input{tables/summary}\\clearpage\n")
	if len(r.Panels) > 0 {
		whole := evaluation{r.Panels, style, look, r.Selection}
		f.at("figures/evaluation.tex").WriteString(whole.float(f))
		out.WriteString("\\input{figures/evaluation}\n")
	}
	for _, fig := range r.Figures {
		fmt.Fprintf(notes, "{\\raggedright\\noindent\\textit{%s.} %s\\par}\\smallskip\n", fig.Title.BreakableLaTeX(), fig.Remarks().BreakableLaTeX())
		if !slices.Contains(r.Panels, fig.Figure) {
			fmt.Fprintf(out, "\\noindent\\begin{minipage}[t]{\\ifdim\\linewidth<%.1fpt\\linewidth\\else%.1[1]fpt\\fi}\\vspace{0pt}\\noindent\\input{figures/%s}\\par\\raggedright\\footnotesize %s\\bigskip\\end{minipage}\\hspace{0pt plus 1fil}%%\n",
				look.Width, fig.Name, fig.Remarks().BreakableLaTeX())
		}
	}
	for i, t := range r.Tables {
		if t.OnlyData || t.Topic == Found {
			continue
		}
		if i%8 == 1 || t.Topic == EachInstance { // LaTeX holds only so many floats.
			out.WriteString("\\clearpage\n")
		}
		fmt.Fprintf(out, "\\input{tables/%s}\n", t.Name)
		notes.WriteString(t.NotesLaTeX() + "\\smallskip\n")
	}
	out.WriteString("\\clearpage\n\\section*{Notes}\n\\input{notes}\n\\end{document}\n")
}
