package figure

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/pcover/pcover/internal/system/table"
)

// An Axis has a range that holds every point. If Log, it is positive.
type Axis struct {
	Label table.Text
	Log   bool
	// Tail is for percentages near 100. Min and Max are then in terms of plotted.
	Tail     bool
	Min, Max float64
	Ticks    []float64
}

// LogAxis spans the values, with a margin, and has ticks at powers of ten.
func LogAxis(label table.Text, least, most float64) Axis {
	low := math.Floor(math.Log10(least) + 1e-9)
	high := max(math.Log10(most), low+1)
	margin := math.Pow(10, 0.06*(high-low))
	a := Axis{Label: label, Log: true, Min: math.Pow(10, low) / margin, Max: math.Pow(10, high) * margin}
	step := math.Ceil((math.Floor(math.Log10(a.Max)) - low + 1) / 5)
	for power := low; math.Pow(10, power) <= a.Max; power += step {
		a.Ticks = append(a.Ticks, math.Pow(10, power))
	}
	return a
}

// LinearAxis runs from 0, with round ticks at whole numbers.
func LinearAxis(label table.Text, most float64) Axis {
	most = max(most, 1)
	a := Axis{Label: label, Min: -0.05 * most, Max: 1.05 * most}
	step := 1.0
	for i := 0; most/step > 5; i++ {
		step *= []float64{2, 2.5, 2}[i%3]
	}
	for tick := 0.0; tick <= most; tick += step {
		a.Ticks = append(a.Ticks, tick)
	}
	return a
}

// SizeAxis is for the sizes of instances, or the values of a parameter. If there are few, each has a tick.
func SizeAxis(label table.Text, sizes []float64) Axis {
	sizes = slices.Compact(slices.Sorted(slices.Values(sizes)))
	if len(sizes) == 0 {
		return LinearAxis(label, 1)
	}
	least, most := sizes[0], sizes[len(sizes)-1]
	a := LinearAxis(label, most)
	if least > 0 && most > 10*least {
		a = LogAxis(label, least, most)
	}
	if len(sizes) == 1 || len(sizes) > 5 || most > 1000 || least < 0.01 && a.Log {
		return a
	}
	few := Axis{Label: label, Log: a.Log, Ticks: sizes, Min: least - 0.08*(most-least), Max: most + 0.08*(most-least)}
	if a.Log {
		margin := math.Pow(most/least, 0.08)
		few.Min, few.Max = least/margin, most*margin
	}
	for k := 1; k < len(sizes); k++ {
		if few.fraction(sizes[k])-few.fraction(sizes[k-1]) < 0.12 { // Their labels would touch.
			return a
		}
	}
	return few
}

// TailAxis runs from 0% to 100%. Each step to a tenth of what is missing takes as much
// room, so that it tells 99% from 99.9%.
func TailAxis(label table.Text) Axis {
	return Axis{Label: label, Tail: true, Min: -0.15, Max: 3.35, Ticks: []float64{0, 50, 90, 99, 99.9, 100}}
}

// plotted returns a value as pgfplots is given it, which knows no Tail.
func (a Axis) plotted(v float64) float64 {
	if !a.Tail {
		return v
	}
	return math.Log10(100.1 / (100.1 - v))
}

// fraction says how far along the axis a value lies, from 0 to 1.
func (a Axis) fraction(v float64) float64 {
	if a.Log {
		return math.Log(v/a.Min) / math.Log(a.Max/a.Min)
	}
	return (a.plotted(v) - a.Min) / (a.Max - a.Min)
}

// tickLabel writes a tick, as a power of ten if any tick of the axis would be long.
func (a Axis) tickLabel(v float64) (base, exponent string) {
	if a.Log && (a.Ticks[0] < 0.009 || a.Ticks[len(a.Ticks)-1] > 1001) {
		return "10", strconv.Itoa(int(math.Round(math.Log10(v))))
	}
	if v >= 10_000 {
		return fmt.Sprintf("%gk", v/1000), ""
	}
	return strconv.FormatFloat(math.Round(v*1e6)/1e6, 'f', -1, 64), ""
}
