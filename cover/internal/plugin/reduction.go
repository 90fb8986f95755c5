package plugin

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"

	"github.com/pcover/pcover/internal/nets/netjson"
	"github.com/pcover/pcover/internal/system/jsondoc"
	"github.com/pcover/pcover/internal/system/text"
	"github.com/pcover/pcover/petri"
)

// Reduce runs the program on a problem, and returns the one that it answers with. For each
// transition of that, fires has the indexes of those of p that it stands for, or is nil if it
// stands for the one of the same name.
func (c Command) Reduce(ctx context.Context, p *petri.Problem) (reduced *petri.Problem, fires [][]int, err error) {
	running, err := c.start(netjson.Encode(p), text.MaxSize)
	if err != nil {
		return nil, nil, err
	}
	defer running.Close()
	running.endInput() // So the program may read to the end of its input.
	reply, err := running.await(ctx)
	if err != nil {
		return nil, nil, err
	}
	reduced, fires, err = parseReduced(ctx, reply, p)
	if ctx.Err() != nil {
		return nil, nil, context.Cause(ctx)
	} else if err != nil {
		return nil, nil, running.failf("wrote %.40q, where a net in one line belongs: %v", reply, err)
	}
	return reduced, fires, running.Finish()
}

func parseReduced(ctx context.Context, reply string, original *petri.Problem) (*petri.Problem, [][]int, error) {
	net, err := netjson.Decode(ctx, []byte(reply))
	if fault, ok := errors.AsType[*jsondoc.Error](err); ok {
		return nil, nil, fault.Cause // There is only one line.
	} else if err != nil {
		return nil, nil, err
	}
	if len(net.Targets) == 0 && !hasTargets(reply) {
		// To take that for no target would turn a slip into the verdict "uncoverable".
		return nil, nil, errors.New(`it has no "targets"; if none can be covered, give an empty list`)
	}
	indexes := map[string]int{}
	for t, transition := range original.Transitions {
		indexes[transition.Name] = t
	}
	fires := make([][]int, len(net.Transitions))
	for t, names := range net.Fires {
		for _, name := range names {
			index, known := indexes[name]
			if !known {
				return nil, nil, fmt.Errorf("transition %q fires %q, which the given net lacks", net.Transitions[t].Name, name)
			}
			fires[t] = append(fires[t], index)
		}
	}
	return &net.Problem, fires, nil
}

func hasTargets(net string) bool {
	var fields struct{ Targets []any }
	return json.Unmarshal([]byte(net), &fields) == nil && fields.Targets != nil
}
