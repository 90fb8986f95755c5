package document

import "fmt"

// markdown writes report.md, in the order of the page. The tables have been written by now.
func (r *Report) markdown(f *files) {
	out := f.at("report.md")
	out.WriteString("# pcover report\n\n")
	for _, finding := range r.Findings {
		fmt.Fprintf(out, "- %s ([%s](tables/%[2]s.csv))\n", finding.Text.Markdown(), finding.Table)
	}
	for _, s := range r.sections() {
		fmt.Fprintf(out, "\n## %s\n", s.Question)
		if len(s.Terms) > 0 {
			out.WriteString("\n")
		}
		for _, term := range s.Terms {
			fmt.Fprintf(out, "- **%s**: %s\n", term.Name.Markdown(), term.Meaning.Markdown())
		}
		for _, t := range s.Tables {
			if !t.OnlyData {
				fmt.Fprintf(out, "\n%s", f.at("tables/"+t.Name+".md"))
			}
		}
		for _, fig := range s.Figures {
			fmt.Fprintf(out, "\n![%s](figures/%s.png)\n\n%s\n", fig.Title.Markdown(), fig.Name, fig.Remarks().Markdown())
		}
	}
}

// A section is what answers one of the reader's questions.
type section struct {
	Topic    Topic
	Question string
	Terms    []Term
	Tables   []*Table
	Figures  []*Figure
}

// sections returns those that follow the summary, if they have a table.
func (r *Report) sections() (sections []section) {
	for topic := Tools; topic <= EachInstance; topic++ {
		s := section{Topic: topic, Question: topic.question()}
		for _, term := range r.Terms {
			if term.Topic == topic {
				s.Terms = append(s.Terms, term)
			}
		}
		for _, t := range r.Tables {
			if t.Topic == topic {
				s.Tables = append(s.Tables, t)
			}
		}
		for _, f := range r.Figures {
			if f.Topic == topic {
				s.Figures = append(s.Figures, f)
			}
		}
		if len(s.Tables) > 0 {
			sections = append(sections, s)
		}
	}
	return sections
}
