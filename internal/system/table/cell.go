package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

// A Cell is text and, in a column of numbers, the value to sort it by.
type Cell struct {
	Text  Text
	Value float64
	Best  bool // set in bold
	// About is what the cell stands for, for a page that links to it.
	About any
}

// NoNumber returns a cell that has words in place of a value.
func NoNumber(text Text) Cell { return Cell{Text: text, Value: math.MaxFloat64} }

// IsNumber reports whether the cell has a value.
func (c Cell) IsNumber() bool { return c.Value != math.MaxFloat64 }

// Dash returns the cell for a value that is absent.
func Dash() Cell { return NoNumber(Words("–")) }

// Int shows a whole number.
func Int[N int | int64](n N) Cell {
	return Cell{Text: Words(strconv.FormatInt(int64(n), 10)), Value: float64(n)}
}

// Number shows three significant digits, but no less than thousandths.
func Number(v float64) Cell {
	decimals := 3
	for limit := 0.9995; decimals > 0 && v >= limit; limit *= 10 {
		decimals--
	}
	return Cell{Text: Words(strconv.FormatFloat(v, 'f', decimals, 64)), Value: v}
}

// NumberOrDash is Number for a measurement, which is exactly 0 only if it was not made.
func NumberOrDash(v float64) Cell {
	if v == 0 {
		return Dash()
	}
	return Number(v)
}

// Percent shows part/whole. Only all is 100%, only none is 0%, and a share of
// nothing is "n/a".
func Percent(part, whole int64) Cell {
	if whole == 0 {
		return NoNumber(Words("n/a"))
	}
	v := 100 * float64(part) / float64(whole)
	text := fmt.Sprintf("%.1f%%", min(v, 99.9))
	switch {
	case part == whole || part == 0:
		text = fmt.Sprintf("%.0f%%", v)
	case v < 0.05:
		text = "<0.1%"
	}
	return Cell{Text: Words(text), Value: v}
}

// MarkBest sets in bold the cells with the best value, if another one is worse.
// Cells that read alike are equally good.
func MarkBest(cells []*Cell, better func(a, b float64) bool) {
	var best *Cell
	for _, c := range cells {
		if c.IsNumber() && (best == nil || better(c.Value, best.Value)) {
			best = c
		}
	}
	differs := func(c *Cell) bool { return !slices.Equal(c.Text, best.Text) }
	if best == nil || !slices.ContainsFunc(cells, differs) {
		return
	}
	for _, c := range cells {
		c.Best = !differs(c)
	}
}

// Least says that the smaller value is the better.
func Least(a, b float64) bool { return a < b }

// Most says that the larger value is the better.
func Most(a, b float64) bool { return a > b }
