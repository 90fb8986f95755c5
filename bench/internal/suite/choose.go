package suite

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/cover/engine"
)

func optionsf(format string, args ...any) error {
	return fmt.Errorf("%w: %w", engine.ErrOptions, fmt.Errorf(format, args...))
}

// verdict returns the expected one, as users write it.
func (i Instance) verdict() string { return string(cmp.Or(i.Expected, engine.Unknown)) }

// Filter returns the instances that pass each step of the selection but the sample.
// An error that is due to the selection alone wraps engine.ErrOptions.
func Filter(ctx context.Context, all []Instance, s result.Selection, messages io.Writer) ([]Instance, error) {
	include, err1 := regexp.Compile(s.Include)
	exclude, err2 := regexp.Compile(s.Exclude)
	if err := errors.Join(err1, err2); err != nil {
		return nil, optionsf("%w", err)
	}
	for _, verdict := range s.Expected {
		if !slices.Contains([]engine.Verdict{engine.Coverable, engine.Uncoverable, engine.Unknown}, engine.Verdict(verdict)) {
			return nil, optionsf("the expected verdict is coverable, uncoverable or unknown, and not %q", verdict)
		}
	}
	var chosen []Instance
	for _, i := range all {
		named := include.MatchString(i.ID()) && (s.Exclude == "" || !exclude.MatchString(i.ID()))
		if named && (len(s.Expected) == 0 || slices.Contains(s.Expected, i.verdict())) {
			chosen = append(chosen, i)
		}
	}
	if len(s.Where) == 0 && s.Earlier == "" {
		return chosen, nil
	}
	return where(ctx, chosen, s, messages)
}

// Every returns each nth instance from the given one on, counted from 1. With n = 0 it returns all.
func Every(all []Instance, first, n int) []Instance {
	var taken []Instance
	for position, i := range all {
		if n == 0 || position%n == first-1 {
			taken = append(taken, i)
		}
	}
	return taken
}

// lot is what an instance draws. As a hash, it does not depend on the other instances.
func lot(seed uint64, id string) [sha256.Size]byte {
	return sha256.Sum256(fmt.Appendf(nil, "%d %s", seed, id))
}

// shuffled returns the instances of each suite, family and verdict in a random order, each once.
func shuffled(all []Instance, seed uint64) [][]string {
	lots := map[string][]byte{}
	var ids []string
	strata := map[string][3]string{}
	for _, i := range all {
		if drawn := lot(seed, i.ID()); lots[i.ID()] == nil {
			lots[i.ID()], ids = drawn[:], append(ids, i.ID())
			strata[i.ID()] = [3]string{i.Suite, result.Family(i.ID()), i.verdict()}
		}
	}
	slices.SortFunc(ids, func(a, b string) int { return bytes.Compare(lots[a], lots[b]) })
	var groups [][]string
	index := map[[3]string]int{}
	for _, id := range ids {
		k, known := index[strata[id]]
		if !known {
			k = len(groups)
			index[strata[id]], groups = k, append(groups, nil)
		}
		groups[k] = append(groups[k], id)
	}
	return groups
}

// Stratified draws one instance in n within each family and verdict. It rounds up, so that each
// of those is in the sample. The instances keep their order.
func Stratified(all []Instance, n int, seed uint64) []Instance {
	drawn := map[string]bool{}
	for _, ids := range shuffled(all, seed) {
		for _, id := range ids[:1+(len(ids)-1)/n] {
			drawn[id] = true
		}
	}
	return slices.DeleteFunc(slices.Clone(all), func(i Instance) bool { return !drawn[i.ID()] })
}

// InTurns gives the ID of each instance a position in a random order, in which each family and
// verdict has its turn before any has another. So each start of that order is a fair sample.
func InTurns(all []Instance, seed uint64) map[string]int {
	groups, positions := shuffled(all, seed), map[string]int{}
	// A large family is likely to have the first lot, and must not therefore come first.
	order := rand.New(rand.NewChaCha8(lot(seed, ""))).Perm(len(groups))
	for k, ids := range groups {
		for turn, id := range ids {
			positions[id] = turn*len(groups) + order[k]
		}
	}
	return positions
}

// Sample takes that of the selection, and notes there which verdicts it has missed.
func Sample(all []Instance, s *result.Selection, messages io.Writer) []Instance {
	if s.Seed != nil {
		return Stratified(all, s.Sample, *s.Seed)
	}
	sample := Every(all, 1, s.Sample)
	seen := map[string]bool{}
	for _, i := range sample {
		seen[i.verdict()] = true
	}
	for _, i := range all {
		if !seen[i.verdict()] {
			seen[i.verdict()] = true
			s.Missed = append(s.Missed, i.verdict())
		}
	}
	if len(s.Missed) > 0 {
		fmt.Fprintf(messages, "Warning: the sample has no %s instance. With --seed it is drawn within each family and verdict.\n", strings.Join(s.Missed, " and no "))
	}
	return sample
}
