package slurm

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/pcover/pcover/bench/internal/campaign"
	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/internal/system/atomicfile"
)

const planVersion = 1

// An array is the plan of one job array. Task i makes Size runs from i·Size on.
type array struct {
	Version int    `json:"version"`
	ID      string `json:"id"`
	Size    int    `json:"size"`
	campaign.Plan
}

func (a *array) write(path string) error {
	return atomicfile.Create(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(a) })
}

// Task makes the runs of this task of an array. Every attempt writes a file of
// its own, since a node that Slurm has given up on may still be writing.
func Task(ctx context.Context, path string, messages io.Writer) error {
	var a array
	data, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(data, &a)
	}
	if err != nil {
		return fmt.Errorf("cannot read the plan %s: %w", path, err)
	}
	index, err := strconv.Atoi(os.Getenv("SLURM_ARRAY_TASK_ID"))
	if err != nil || a.Version != planVersion || index < 0 || a.Size < 1 || index*a.Size >= len(a.Jobs) {
		return fmt.Errorf("%s is not the plan of this task", path)
	}
	if here, err := campaign.ThisBuild(ctx, a.Executable); err != nil || here != a.Build {
		return errors.Join(err, fmt.Errorf("the campaign is for pcover %v, and this node has %v", a.Build, here))
	}
	if err := os.Chdir(a.WorkDir); err != nil { // Plugins are named from there.
		return err
	}
	a.Jobs = a.Jobs[index*a.Size : min((index+1)*a.Size, len(a.Jobs))]
	prefix := fmt.Sprintf("task-%s-%d-", a.ID, index)
	attempts, err := result.Files(a.Out, prefix)
	if err != nil {
		return err
	}
	earlier, err := result.LoadFiles(ctx, attempts)
	if err != nil {
		return err
	}
	_, rest, err := a.Split(ctx, earlier.Runs)
	if err != nil {
		return err
	}
	w, err := result.Open(filepath.Join(a.Out, prefix+strings.ToLower(rand.Text()[:6])+".jsonl"))
	if err != nil {
		return err
	}
	return errors.Join(rest.Execute(ctx, w, 1, messages), w.Close())
}
