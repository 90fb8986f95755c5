package figure

import (
	"math"
	"slices"
	"strconv"

	"github.com/pcover/pcover/internal/system/table"
)

// Lengths, in points, that images and pgfplots share.
const (
	fontSize            = 8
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

// A pile is the points of one series that coincide.
type pile struct {
	Point
	mark      Mark
	instances []string
	label     string // its count or its name, if it shows either
	// dx and dy lead from the mark to the centre of its label, in points, with y upwards.
	dx, dy float64
}

// radius grows with the pile, slowly enough not to hide its neighbours.
func (p pile) radius() float64 {
	return markRadius * min(1+0.25*math.Log(float64(len(p.instances))), 2)
}

// ink gives a count the colour of its mark, and a name black, which reads best.
func (p pile) ink() Mark {
	if len(p.instances) == 1 {
		return Cross
	}
	return p.mark
}

// piles returns the marks of the series that are not joined.
func (f *Figure) piles(l Look) []pile {
	var piles []pile
	for _, s := range f.Series {
		at := map[[2]float64]int{}
		for _, p := range s.Points {
			if s.Joined {
				break
			}
			i, seen := at[[2]float64{p.X, p.Y}]
			if !seen {
				i, piles = len(piles), append(piles, pile{Point: p, mark: s.Mark})
				at[[2]float64{p.X, p.Y}] = i
			}
			if piles[i].instances = append(piles[i].instances, p.Instance); s.Labelled {
				piles[i].label = s.Name
			} else if seen {
				piles[i].label = strconv.Itoa(len(piles[i].instances))
			}
		}
	}
	f.placeLabels(piles, l)
	return piles
}

// HasPiles reports whether a mark stands for several points.
func (f *Figure) HasPiles() bool {
	return slices.ContainsFunc(f.piles(Look{Width: 200}), func(p pile) bool { return len(p.instances) > 1 })
}

// A box is given by its centre, and half its width and height.
type box struct{ x, y, w, h float64 }

func (a box) overlap(b box) float64 {
	return max(0, min(a.x+a.w, b.x+b.w)-max(a.x-a.w, b.x-b.w)) * max(0, min(a.y+a.h, b.y+b.h)-max(a.y-a.h, b.y-b.h))
}

// placeLabels puts each label where it hides least, those of large piles first.
func (f *Figure) placeLabels(piles []pile, l Look) {
	width, height := l.frame()
	frame := box{width / 2, height / 2, width/2 - 1, height/2 - 1}
	taken := make([]box, len(piles))
	var counted []int
	for i, p := range piles {
		taken[i] = box{width * f.X.fraction(p.X), height * f.Y.fraction(p.Y), p.radius(), p.radius()}
		if p.label != "" {
			counted = append(counted, i)
		}
	}
	slices.SortStableFunc(counted, func(a, b int) int { return len(piles[b].instances) - len(piles[a].instances) })
	for _, i := range counted {
		p, mark := &piles[i], taken[i]
		best, least := box{}, math.Inf(1)
		for _, d := range [][2]float64{{0, -1}, {0, 1}, {1, 0}, {-1, 0}, {1, -1}, {-1, -1}, {1, 1}, {-1, 1}} {
			b := box{w: 0.53*labelSize*table.Ems(p.label) + 0.5, h: 0.36*labelSize + 0.5}
			b.x, b.y = mark.x+d[0]*(mark.w+b.w+0.3), mark.y+d[1]*(mark.h+b.h+0.3)
			cost := 3 * (4*b.w*b.h - b.overlap(frame))
			for k, other := range taken {
				if cost += b.overlap(other); k >= len(piles) { // Two labels would read as one.
					cost += 9 * b.overlap(other)
				}
			}
			if cost < least-1e-9 {
				best, least = b, cost
			}
		}
		// In a crowd, a small count could be anyone's. The size of the mark must do.
		if n := len(p.instances); n > 1 && n < 5 && least > best.w*best.h/4 {
			p.label = ""
			continue
		}
		p.dx, p.dy, taken = best.x-mark.x, best.y-mark.y, append(taken, best)
	}
}

// legend returns the series to name, and how many fit side by side.
func (f *Figure) legend(l Look) (entries []Series, columns int) {
	entries = slices.DeleteFunc(slices.Clone(f.Series), func(s Series) bool { return len(s.Points) == 0 || s.Name == "" || s.Labelled })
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
		widths[i%columns] = max(widths[i%columns], s.sample()+2+(fontSize-1)*table.Ems(s.Name)+entryGap)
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
