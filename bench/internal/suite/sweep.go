package suite

import (
	"fmt"
	"strings"
)

// A shape is an easy net of any size. A token more than there is makes it uncoverable.
type shape struct {
	name  string
	build func(n int, more int) *sketch
}

// sweep scales each shape by factors of ten, to show where the cost jumps.
func sweep() []entry {
	var entries []entry
	add := func(shapes []shape, sizes ...int) {
		for _, s := range shapes {
			for _, n := range sizes {
				entries = append(entries,
					entry{fmt.Sprintf("%s/%d-unsafe", s.name, n), unsafe, func() *sketch { return s.build(n, 0) }},
					entry{fmt.Sprintf("%s/%d-safe", s.name, n), safe, func() *sketch { return s.build(n, 1) }})
			}
		}
	}
	add([]shape{
		{"chain", chain}, {"dead-chain", deadChain}, {"tree", tree}, {"grid", grid}, {"fan-in", fanIn}, {"fork-join", forkJoin},
		{"lock", func(n, more int) *sketch { return lock(n/3, more == 0) }},
		{"ring", func(n, more int) *sketch { return ring(n/3, more == 0) }},
		{"philosophers", func(n, more int) *sketch { return philosophers(n/4, more == 0) }},
		{"targets-star", star}, {"targets-apart", apart}, {"transitions", parallel}, {"arcs", wide},
	}, 200, 2000, 20_000, 200_000)
	add([]shape{{"count-move", move}, {"count-loop", loop}}, 1e3, 1e6, 1e9, 1e12, 1e15, 1e18)
	return entries
}

// each lists a pattern for each number below n.
func each(pattern string, n int) string {
	var words strings.Builder
	for i := range n {
		fmt.Fprintf(&words, pattern+" ", i)
	}
	return words.String()
}

func chain(n, more int) *sketch {
	s := newSketch("One token goes down a chain.")
	s.startf("p0")
	for i := range n - 1 {
		s.rulef("t%d: p%[1]d -> p%d", i, i+1)
	}
	return s.targetf("p%d*%d", n-1, 1+more)
}

func deadChain(n, more int) *sketch {
	s := newSketch("Each place of a chain feeds the next and keeps its token, if there is a first.")
	s.startf("p0*%d", 1-more)
	for i := range n - 1 {
		s.rulef("t%d: p%[1]d -> p%[1]d p%d", i, i+1)
	}
	return s.targetf("p%d*2", n-1)
}

func tree(n, more int) *sketch {
	s := newSketch("The leaves of a binary tree join, two by two, into its root.")
	for i := 1; i < n/2; i++ {
		s.rulef("t%d: p%d p%d -> p%[1]d", i, 2*i, 2*i+1)
	}
	for i := n / 2; i < n; i++ {
		s.startf("p%d", i)
	}
	return s.targetf("p1*%d", 1+more)
}

func grid(n, more int) *sketch {
	s := newSketch("Tokens wander on a grid ten places wide, and must all meet.")
	for i := range n {
		if i%100 == 0 {
			s.startf("p%d", i)
		}
		for _, j := range []int{i + 1, i + 10} {
			if j < n {
				s.rulef("t%d_%d: p%[1]d -> p%[2]d; t%[2]d_%[1]d: p%[2]d -> p%[1]d", i, j)
			}
		}
	}
	return s.targetf("p%d*%d", n/2+5, n/100+more)
}

func fanIn(n, more int) *sketch {
	s := newSketch("Many tokens each take two steps into one place.")
	for i := range n / 2 {
		s.startf("a%d", i)
		s.rulef("s%d: a%[1]d -> b%[1]d; t%[1]d: b%[1]d -> all", i)
	}
	return s.targetf("all*%d", n/2+more)
}

func forkJoin(n, more int) *sketch {
	s := newSketch("One transition starts many tasks, and one waits for them all.")
	s.startf("start")
	s.rulef("fork: start -> %s; join: %s -> end", each("a%d", n/2), each("b%d", n/2))
	for i := range n / 2 {
		s.rulef("t%d: a%[1]d -> b%[1]d", i)
	}
	return s.targetf("end*%d", 1+more)
}

func star(n, more int) *sketch {
	s := newSketch("One token goes to any of many places, each with a target.")
	s.startf("start")
	for i := range n {
		s.rulef("t%d: start -> p%[1]d", i)
		s.targetf("p%d*2", i)
	}
	return s.targetf("p%d*%d", n/2, 1+more)
}

func apart(n, more int) *sketch {
	s := newSketch("Many loops of two places have nothing in common, and each has two targets.")
	for i := range n / 2 {
		s.startf("a%d", i)
		s.rulef("s%d: a%[1]d -> b%[1]d; t%[1]d: b%[1]d -> a%[1]d", i)
		s.targetf("a%d b%[1]d", i).targetf("b%d*2", i)
	}
	return s.targetf("b%d*%d", n/4, 1+more)
}

func parallel(n, more int) *sketch {
	s := newSketch("Many transitions move tokens between two places, each at its own rate.")
	s.startf("a*%d", n)
	for i := 1; i <= n; i++ {
		s.rulef("t%d: a*%[1]d -> b*%[1]d", i)
	}
	return s.targetf("b*%d", n+more)
}

func wide(n, more int) *sketch {
	s := newSketch("One transition moves the tokens of many places, and the target asks for them all.")
	s.startf("%s", each("a%d", n/2))
	s.rulef("t: %s -> %s", each("a%d", n/2), each("b%d", n/2))
	return s.targetf("%s b%d*%d", each("b%d", n/2), n/4, more)
}

func move(n, more int) *sketch {
	s := newSketch("Many tokens take two steps.")
	s.startf("a*%d", n)
	s.rulef("s: a -> b; t: b -> c")
	return s.targetf("c*%d", n+more)
}

func loop(n, more int) *sketch {
	s := newSketch("One worker carries many tokens, one at a time.")
	s.startf("stock*%d free", n)
	s.rulef("take: stock free -> busy; put: busy -> free sold")
	return s.targetf("sold*%d", n+more)
}
