package result

import (
	"fmt"
	"strings"
)

// A Selection says how the instances of a campaign were chosen from its suites. Its
// steps apply in the order of the fields. The zero value takes all.
type Selection struct {
	// Include and Exclude are regular expressions on the ID.
	Include string `json:"include,omitempty"`
	Exclude string `json:"exclude,omitempty"`
	// Expected lists the verdicts that are wanted, of which "unknown" may be one.
	Expected []string `json:"expected,omitempty"`
	// Where lists conditions on the runs of the campaign Earlier, such as "icover.tested>=100".
	Where   []string `json:"where,omitempty"`
	Earlier string   `json:"earlier,omitempty"`
	// Sample, if above 1, takes one in so many. With a Seed they are drawn at random
	// within each family and verdict, and otherwise they are taken in order.
	Sample int     `json:"sample,omitempty"`
	Seed   *uint64 `json:"seed,omitempty"`
	// InTurns says that a study took them in a random order, by family and verdict in turn, while it had time.
	InTurns bool `json:"in_turns,omitempty"`

	// Of counts the instances of the suites, before any step.
	Of int `json:"of,omitempty"`
	// Missed lists the expected verdicts that the sample has left out altogether.
	Missed []string `json:"missed,omitempty"`
}

// Phrases describes each step, in words that can follow "instances". There is none if all were taken.
func (s Selection) Phrases() []string {
	var phrases []string
	if s.Include != "" {
		phrases = append(phrases, "whose names match "+s.Include)
	}
	if s.Exclude != "" {
		phrases = append(phrases, "whose names do not match "+s.Exclude)
	}
	if len(s.Expected) > 0 {
		phrases = append(phrases, "whose expected verdict is "+strings.Join(s.Expected, " or "))
	}
	if len(s.Where) > 0 {
		phrases = append(phrases, fmt.Sprintf("with %s in the campaign %s", strings.Join(s.Where, " and "), s.Earlier))
	}
	if s.Sample > 1 && s.Seed != nil {
		phrases = append(phrases, fmt.Sprintf("drawn one in %d within each family and verdict (seed %d)", s.Sample, *s.Seed))
	} else if s.Sample > 1 {
		phrases = append(phrases, fmt.Sprintf("taken one in %d in the order of the suite", s.Sample))
	}
	if s.InTurns && s.Seed != nil {
		phrases = append(phrases, fmt.Sprintf("taken at random from each family in turn, while the time lasted (seed %d)", *s.Seed))
	}
	return phrases
}

// shortened cuts the patterns short. One may list thousands of names, and every run has a copy.
func (s Selection) shortened() Selection {
	const longest = 100
	for _, pattern := range []*string{&s.Include, &s.Exclude} {
		if letters := []rune(*pattern); len(letters) > longest {
			*pattern = string(letters[:longest]) + "…"
		}
	}
	return s
}
