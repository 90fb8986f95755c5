package slurm

import (
	"cmp"
	"context"
	"errors"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// A site is what the cluster's configuration asks of a submission.
type site struct {
	largestArray int
	booksMemory  bool // Elsewhere, sbatch refuses to be told the memory.
}

func parseSite(config string) (site, error) {
	s := site{largestArray: math.MaxInt, booksMemory: regexp.MustCompile(`(?mi)^SelectTypeParameters.*MEMORY`).MatchString(config)}
	for _, match := range regexp.MustCompile(`(?mi)(?:^MaxArraySize\s*=\s*|max_array_tasks=)(\d+)`).FindAllStringSubmatch(config, -1) {
		if n, err := strconv.Atoi(match[1]); err == nil {
			s.largestArray = min(s.largestArray, n)
		}
	}
	if s.largestArray == 0 || s.largestArray == math.MaxInt {
		return s, errors.New("this cluster allows no job arrays (see MaxArraySize in scontrol show config); use --shard")
	}
	return s, nil
}

// siteOf returns what suits each of the clusters. scontrol takes one at a time.
func siteOf(ctx context.Context, clusters string) (site, error) {
	all := site{largestArray: math.MaxInt, booksMemory: true}
	for cluster := range strings.SplitSeq(clusters, ",") {
		args := []string{"show", "config"}
		if cluster != "" && cluster != "all" {
			args = append([]string{"--clusters", cluster}, args...)
		}
		config, err := command(ctx, "scontrol", args...)
		s, errSite := parseSite(config)
		if err := cmp.Or(err, errSite); err != nil {
			return s, err
		}
		all = site{min(all.largestArray, s.largestArray), all.booksMemory && s.booksMemory}
	}
	return all, nil
}
