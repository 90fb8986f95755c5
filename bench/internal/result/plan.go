package result

import (
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/pcover/pcover/internal/system/atomicfile"
	"github.com/pcover/pcover/internal/system/text"
)

const (
	planFormat  = "pcover-plan"
	planVersion = 1
	planFolder  = "plans"
)

// A Plan is what one command asked for: each tool on each instance, so many times.
// A campaign that was extended has several. They tell a report what is missing.
type Plan struct {
	Format  string   `json:"format"`
	Version int      `json:"version"`
	Tools   []string `json:"tools"`
	Repeat  int      `json:"repeat"`
	// Instances holds the path of each, by its ID.
	Instances map[string]string `json:"instances"`
	// SampleOf, if set, is how many instances there were before these were taken as a sample.
	SampleOf int `json:"sample_of,omitempty"`
	// Selection says how they were chosen.
	Selection Selection `json:"selection,omitzero"`
	// WorkDir is where the plugins were named from.
	WorkDir string `json:"work_dir"`
}

// Planned is the outline of a Plan. Each run has it, so that a results file which
// has left its folder still shows that it is not whole.
type Planned struct {
	Runs      int       `json:"runs"`
	Tools     []string  `json:"tools"`
	Repeat    int       `json:"repeat"`
	SampleOf  int       `json:"sample_of,omitempty"`
	Selection Selection `json:"selection,omitzero"`
}

// Outline returns that of the plan.
func (p Plan) Outline() *Planned {
	return &Planned{len(p.Tools) * len(p.Instances) * p.Repeat, p.Tools, p.Repeat, p.SampleOf, p.Selection.shortened()}
}

// File returns the plan's path in the folder of a campaign, and its content.
func (p Plan) File() (name string, data []byte) {
	p.Format, p.Version = planFormat, planVersion
	data, _ = json.MarshalIndent(p, "", " ") // Strings and integers cannot fail.
	return fmt.Sprintf("%s/%.6x.json", planFolder, sha256.Sum256(data)), append(data, '\n')
}

// Store writes the plan into the folder of a campaign, unless it is there.
func (p Plan) Store(dir string) error {
	name, data := p.File()
	if err := os.MkdirAll(filepath.Join(dir, planFolder), 0o777); err != nil {
		return err
	}
	if err := atomicfile.Create(filepath.Join(dir, name), atomicfile.Bytes(data)); !errors.Is(err, fs.ErrExist) {
		return err
	}
	return nil
}

func loadPlans(ctx context.Context, dir string) ([]Plan, error) {
	entries, _ := os.ReadDir(filepath.Join(dir, planFolder)) // Older campaigns have none.
	var plans []Plan
	for _, entry := range entries {
		path := filepath.Join(dir, planFolder, entry.Name())
		if filepath.Ext(path) != ".json" {
			continue
		}
		content, err := text.ReadFile(ctx, path)
		if err != nil {
			return nil, err
		}
		var p Plan
		if err := json.Unmarshal([]byte(content), &p); err != nil {
			return nil, fmt.Errorf("%s: %w", path, err)
		}
		if p.Format != planFormat || p.Version != planVersion || p.Repeat < 1 || p.Repeat > MaxRepeat {
			return nil, fmt.Errorf("%s is not a %s of version %d", path, planFormat, planVersion)
		}
		plans = append(plans, p)
	}
	return plans, nil
}

// MaxRepeat is the most times that a run is made.
const MaxRepeat = 1000

// Progress counts the runs that were planned and that are wanted, and those of them
// that are stored. Without the plans it goes by the outlines, and wants them all.
func (s Source) Progress(wanted func(tool, instance string) bool) (made, planned int) {
	stored, asked := map[Key]bool{}, map[Key]bool{}
	outlines := map[string]*Planned{}
	for _, r := range s.Runs {
		stored[r.Key()] = true
		if r.Planned != nil && len(s.Plans) == 0 {
			outlines[fmt.Sprint(r.Planned.Runs, r.Planned.Tools, r.Planned.Repeat)] = r.Planned
		}
	}
	for _, p := range s.Plans {
		for id := range p.Instances {
			for _, tool := range p.Tools {
				for repeat := 1; repeat <= p.Repeat && wanted(tool, id); repeat++ {
					asked[Key{id, tool, repeat}] = true
				}
			}
		}
	}
	for key := range asked {
		planned++
		if stored[key] {
			made++
		}
	}
	for _, name := range slices.Sorted(maps.Keys(outlines)) {
		outline, have := outlines[name], 0
		for key := range stored {
			if key.Repeat <= outline.Repeat && slices.Contains(outline.Tools, key.Tool) {
				have++
			}
		}
		if outline.Runs-have > planned-made {
			made, planned = have, outline.Runs
		}
	}
	return made, planned
}
