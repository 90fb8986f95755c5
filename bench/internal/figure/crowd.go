package figure

import "math"

// A box is given by its centre, and half its width and height.
type box struct {
	xy
	w, h float64
}

func (a box) overlap(b box) float64 {
	return max(0, min(a.x+a.w, b.x+b.w)-max(a.x-a.w, b.x-b.w)) * max(0, min(a.y+a.h, b.y+b.h)-max(a.y-a.h, b.y-b.h))
}

func (a box) grown(by float64) box { return box{a.xy, a.w + by, a.h + by} }

// crossing returns about how much of a line lies in the box.
func (a box) crossing(line [2]xy) (length float64) {
	steps := math.Ceil(math.Hypot(line[1].x-line[0].x, line[1].y-line[0].y))
	for i := 0.5; i < steps; i++ {
		x, y := line[0].x+i/steps*(line[1].x-line[0].x), line[0].y+i/steps*(line[1].y-line[0].y)
		if math.Abs(x-a.x) < a.w && math.Abs(y-a.y) < a.h {
			length++
		}
	}
	return length
}

// A crowd is what is in a frame, among which labels must find room.
type crowd struct {
	frame           box
	marks, labels   []box
	guides, leaders [][2]xy
}

// doubtful is how near to a label another mark must be, to be taken for its own.
const doubtful = 2.5

// place finds where a label of this half width and height hides least. Where it could be
// taken for another mark's, it stands off and gets a leader. Both are given from the mark.
func (c *crowd) place(mark int, w, h float64) (offset xy, leader [2]xy) {
	own, least := c.marks[mark], math.Inf(1)
	from := func(d xy) xy { return xy{own.x + d.x, own.y + d.y} }
	for _, gap := range []float64{0, 4, 7, 11, 16, 22} {
		for step := range 16 {
			sin, cos := math.Sincos(float64(step) * math.Pi / 8)
			along := func(length float64) xy { return xy{length * sin, -length * cos} }
			end := own.w + 0.4 + gap
			centre := along(end + min(w/math.Abs(sin), h/math.Abs(cos)))
			var line [2]xy
			if gap > 0 {
				line = [2]xy{along(own.w), along(end)}
			}
			// Straight below, above or beside reads best.
			cost := 0.5*gap + 0.3*float64(min(step%4, 1)) + c.cost(mark, box{from(centre), w, h}, [2]xy{from(line[0]), from(line[1])})
			if cost < least-1e-9 {
				offset, leader, least = centre, line, cost
			}
		}
	}
	c.labels, c.leaders = append(c.labels, box{from(offset), w, h}), append(c.leaders, [2]xy{from(leader[0]), from(leader[1])})
	return offset, leader
}

func (c *crowd) cost(mark int, label box, leader [2]xy) float64 {
	cost := 5 * (4*label.w*label.h - label.overlap(c.frame))
	near := box{c.marks[mark].xy, 30 + 2*label.w, 30 + 2*label.h}
	for i, other := range c.marks {
		if i == mark || other.overlap(near) == 0 {
			continue
		}
		cost += 3*label.grown(0.5).overlap(other) + 0.7*other.crossing(leader)
		if leader[0] == leader[1] && label.grown(doubtful).overlap(other) > 0 {
			cost += 30
		}
	}
	for _, other := range c.labels { // Two that are close would read as one.
		cost += 5*label.grown(1.5).overlap(other) + 5*other.crossing(leader)
	}
	for _, line := range c.leaders {
		cost += 5 * label.grown(0.5).crossing(line)
	}
	for _, line := range c.guides {
		cost += label.crossing(line)
	}
	return cost
}
