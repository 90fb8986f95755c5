package figure

import (
	"cmp"
	"math"
	"slices"
	"strconv"

	"github.com/pcover/pcover/internal/system/table"
)

// mostCounts is as many numbers as a panel can hold and still be read.
const mostCounts = 14

// A cluster is the points of one series that coincide.
type cluster struct {
	Point
	mark    Mark
	members []Point
	label   table.Text // its count or its name, if it shows either
	// offset leads from the mark to the centre of its label, in points, with y upwards.
	offset xy
	// leader, if it is not zero, is a line between the two, from the mark likewise.
	leader [2]xy
}

// radius grows with the cluster, slowly enough not to hide its neighbours.
func (p cluster) radius() float64 {
	return markRadius * min(1+0.25*math.Log(float64(len(p.members))), 2)
}

// ink gives a count the colour of its mark, and a name black, which reads best.
func (p cluster) ink() Mark {
	if len(p.members) == 1 {
		return Cross
	}
	return p.mark
}

// gather returns the marks of the series that are not joined. The filled ones come
// first, so that they hide none of the others.
func (f *Figure) gather() []cluster {
	var clusters []cluster
	for _, s := range f.Series {
		at := map[xy]int{}
		for _, p := range s.Points {
			if s.Joined {
				break
			}
			i, seen := at[xy{p.X, p.Y}]
			if !seen {
				i, clusters = len(clusters), append(clusters, cluster{Point: p, mark: s.Mark})
				at[xy{p.X, p.Y}] = i
			}
			clusters[i].members = append(clusters[i].members, p)
			if s.Labelled {
				clusters[i].label = s.Name
			}
		}
	}
	layer := map[bool]int{true: 0, false: 1}
	slices.SortStableFunc(clusters, func(a, b cluster) int { return layer[a.mark.isFilled()] - layer[b.mark.isFilled()] })
	return clusters
}

// LeastCounted returns how many points must coincide for a number to say so, or 0 if none
// do. That is 2, unless there would be too many numbers.
func (f *Figure) LeastCounted() int {
	var sizes []int
	for _, p := range f.gather() {
		if len(p.members) > 1 && p.mark != Dot {
			sizes = append(sizes, len(p.members))
		}
	}
	switch slices.Sort(sizes); {
	case len(sizes) == 0:
		return 0
	case len(sizes) <= mostCounts:
		return 2
	}
	return sizes[len(sizes)-1-mostCounts] + 1
}

// PilesNote explains the marks that stand for several points, if the figures have any.
func PilesNote(figures ...*Figure) table.Text {
	least := 0
	for _, f := range figures {
		least = max(least, f.LeastCounted())
	}
	switch least {
	case 0:
		return nil
	case 2:
		return table.Words("A number says how many points coincide.")
	}
	return table.Textf("Points that coincide make a larger mark, with their number if it is %d or more.", least)
}

// instances returns the IDs of those that the cluster stands for.
func (p cluster) instances() []string {
	ids := []string{}
	for _, member := range p.members {
		if member.Instance != "" {
			ids = append(ids, member.Instance)
		}
	}
	return ids
}

// clusters returns the marks with their labels in place, which large clusters choose first.
func (f *Figure) clusters(l Look) []cluster {
	clusters, least := f.gather(), f.LeastCounted()
	width, height := l.frame()
	at := func(p Point) xy { return xy{width * f.X.fraction(p.X), height * f.Y.fraction(p.Y)} }
	c := crowd{frame: box{xy{width / 2, height / 2}, width/2 - 1, height/2 - 1}}
	for _, guide := range f.Guides {
		c.guides = append(c.guides, [2]xy{at(guide[0]), at(guide[1])})
	}
	var labelled []int
	for i, p := range clusters {
		c.marks = append(c.marks, box{at(p.Point), p.radius(), p.radius()})
		if n := len(p.members); n > 1 && n >= least && p.mark != Dot {
			clusters[i].label = table.Words(strconv.Itoa(n))
		}
		if len(clusters[i].label) > 0 {
			labelled = append(labelled, i)
		}
	}
	slices.SortStableFunc(labelled, func(a, b int) int { return cmp.Compare(len(clusters[b].members), len(clusters[a].members)) })
	for _, i := range labelled {
		p := &clusters[i]
		p.offset, p.leader = c.place(i, 0.53*labelSize*p.label.Ems()+0.5, 0.36*labelSize+0.5)
	}
	return clusters
}
