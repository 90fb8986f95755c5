package figure

import "fmt"

// Include returns LaTeX that takes the place of Pgfplots, and needs only graphicx. It
// includes the figure's PDF file from the folder in the macro \pcoverfigures.
func (f *Figure) Include(l Look) string {
	// As with pgfplots, the x axis is on the baseline, so that figures line up.
	return fmt.Sprintf("%% Needs preamble.tex. %s\n\\raisebox{-%gpt}{\\includegraphics[width=\\ifdim\\linewidth<%.1fpt\\linewidth\\else%.1[3]fpt\\fi]{\\pcoverfigures %[4]s.pdf}}%%\n",
		f.Caption.LaTeX(), f.depth(l), l.Width, f.Name)
}
