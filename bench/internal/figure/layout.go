package figure

import (
	"math"
	"slices"

	"github.com/pcover/pcover/internal/system/table"
)

// Lengths, in points, that images and pgfplots share.
const (
	fontSize            = 8
	leastType           = 6  // Springer's limit, which holds for exponents and subscripts too
	leftMargin          = 34 // for the ticks and the label of the y axis
	rightMargin         = 4
	aspect              = 0.76
	markRadius          = 1.7
	labelSize           = 6.5 // of the type beside a mark
	thumbnail, entryGap = 14, 7
)

// frame returns the size of the box within the axes.
func (l Look) frame() (width, height float64) {
	width = l.Width - leftMargin - rightMargin
	return width, aspect * width
}

// depth returns the room below the frame.
func (f *Figure) depth(l Look) float64 {
	entries, columns := f.legend(l)
	return belowFrame + lineHeight*math.Ceil(float64(len(entries))/float64(columns))
}

// legend returns the series to name, and how many fit side by side.
func (f *Figure) legend(l Look) (entries []Series, columns int) {
	for _, s := range f.Series {
		if s.Labelled {
			s.Name = table.Words(s.Kind)
			s.Unlisted = slices.ContainsFunc(entries, func(e Series) bool { return e.Kind == s.Kind })
		}
		if len(s.Points) > 0 && len(s.Name) > 0 && !s.Unlisted {
			entries = append(entries, s)
		}
	}
	for columns = len(entries); columns > 1 && !fitsLegend(entries, columns, l); {
		columns--
	}
	if len(entries) == 0 {
		return nil, 1
	}
	rows := (len(entries)-1)/columns + 1
	if even := (len(entries)-1)/rows + 1; rows > 1 && fitsLegend(entries, even, l) {
		columns = even
	}
	return entries, columns
}

func fitsLegend(entries []Series, columns int, l Look) bool {
	sum := 0.0
	for _, width := range legendWidths(entries, columns) {
		sum += width
	}
	return sum <= l.Width+entryGap
}

func legendWidths(entries []Series, columns int) []float64 {
	widths := make([]float64, columns)
	for i, s := range entries {
		widths[i%columns] = max(widths[i%columns], s.sample()+2+(fontSize-1)*s.Name.Ems()+entryGap)
	}
	return widths
}

// sample returns the width of what stands for the series in a legend.
func (s Series) sample() float64 {
	if s.Joined {
		return thumbnail
	}
	return 3 * markRadius
}
