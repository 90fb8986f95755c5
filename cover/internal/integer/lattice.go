package integer

import (
	"math"
	"slices"
)

const (
	// lovasz is the δ of the exchange condition.
	lovasz = 0.9
	// maxCoordinate keeps the coordinates exact in floating point, and a proof readable.
	maxCoordinate = 1 << 30
)

// reduceBasis is the algorithm of Lenstra, Lenstra and Lovász. It turns independent vectors into
// a basis of the same lattice whose vectors are short, and roughly by increasing length.
// A point with the coordinates x in the old basis has coordinates[i]·x at place i of the new.
//
// Rounding errors can make the basis worse, but the coordinates are integers whatever happens. So it
// may also stop early, after too many steps or at too large a number, with a basis that is only partly reduced.
func reduceBasis(vectors [][]float64) (coordinates [][]float64, flops int64) {
	n := len(vectors)
	coordinates = make([][]float64, n)
	orthogonal, norms := make([][]float64, n), make([]float64, n)
	for i := range n {
		coordinates[i] = make([]float64, n)
		coordinates[i][i] = 1
	}
	for k, steps := 0, 0; k < n && steps < 200*n*n; steps++ {
		flops += int64(4 * (k + 1) * len(vectors[k]))
		// First, vector k is shortened by whole multiples of those before it.
		var along float64 // the part of vector k along the orthogonal one before it
		for j := k - 1; j >= 0; j-- {
			part := dot(vectors[k], orthogonal[j]) / norms[j]
			times := math.Round(part)
			if j == k-1 {
				along = part - times
			}
			if times == 0 {
				continue
			}
			// Written so, the test also catches a NaN.
			if largest := max(slices.Max(coordinates[k]), -slices.Min(coordinates[k])); !(math.Abs(times)*largest < maxCoordinate) {
				return coordinates, flops
			}
			addMultiple(vectors[k], -times, vectors[j])
			// What vector k has lost of vector j, a point makes up for in its coordinate j.
			addMultiple(coordinates[j], times, coordinates[k])
		}
		// Then it gets its part that is orthogonal to them, as in Gram and Schmidt's process.
		orthogonal[k] = append(orthogonal[k][:0], vectors[k]...)
		for j := range k {
			addMultiple(orthogonal[k], -dot(orthogonal[k], orthogonal[j])/norms[j], orthogonal[j])
		}
		norms[k] = dot(orthogonal[k], orthogonal[k])
		// If that part is much shorter than the one before, the two vectors change places, and it steps back.
		if k == 0 || norms[k] >= (lovasz-along*along)*norms[k-1] {
			k++
			continue
		}
		vectors[k], vectors[k-1] = vectors[k-1], vectors[k]
		coordinates[k], coordinates[k-1] = coordinates[k-1], coordinates[k]
		k--
	}
	return coordinates, flops
}

func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

func addMultiple(to []float64, times float64, of []float64) {
	for i := range to {
		to[i] += times * of[i]
	}
}
