package pipeline

import (
	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/petri"
)

// Why implements cover.Commenter. It gives the first comment that any invariant has.
func (w *Pool) Why(m petri.Marking) string {
	for _, inv := range w.all {
		if commenter, ok := inv.(cover.Commenter); ok {
			if why := commenter.Why(m); why != "" {
				return why
			}
		}
	}
	return ""
}
