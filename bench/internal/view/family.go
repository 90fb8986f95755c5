package view

import (
	"regexp"

	"github.com/pcover/pcover/bench/internal/result"
)

// FamilyOf returns a function that gives the family of the instance with an ID. The view must be valid.
func (v View) FamilyOf() func(id string) string {
	pattern := regexp.MustCompile(v.Family)
	return func(id string) string {
		if name := Extract(pattern, id); name != "" {
			return name
		}
		return result.Family(id)
	}
}

// Extract returns what the first group of a pattern matches in s, or all that it matches if it has no group.
func Extract(pattern *regexp.Regexp, s string) string {
	match := pattern.FindStringSubmatch(s)
	if len(match) == 0 {
		return ""
	}
	return match[min(1, len(match)-1)]
}
