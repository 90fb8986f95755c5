package campaign

import (
	"context"
	"fmt"
	"maps"
	"os/exec"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/suite"
	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/internal/system/process"
	"github.com/pcover/pcover/petri/format"
)

// hashInstance returns the instance with the hashes that its files have now.
func hashInstance(ctx context.Context, i suite.Instance) (hashed result.Instance, err error) {
	hashed = i.Instance
	hashed.Companion = ""
	if hashed.SHA256, err = process.HashFile(ctx, i.Path); err != nil {
		return hashed, err
	}
	if companion := format.Companion(i.Path, format.ByName(i.Path)); companion != "" {
		hashed.Companion, err = process.HashFile(ctx, companion)
	}
	return hashed, err
}

// hashTwins returns the command of another tool, and the hash of each twin in it.
func hashTwins(ctx context.Context, job Job) (args []string, hashes map[string]string, err error) {
	args, twins, err := job.Tool.Expand(job.Instance.Path)
	for extension, path := range twins {
		if err == nil {
			twins[extension], err = process.HashFile(ctx, path)
		}
	}
	if err != nil {
		return nil, nil, err
	}
	return args, twins, nil
}

// hashOwnFiles returns the tool with the hashes that its plugins and its files have now.
// Those are what a user edits while a campaign runs.
func hashOwnFiles(ctx context.Context, t tool.Tool) (tool.Tool, error) {
	t.PluginHashes, t.FilesHash = nil, "" // A tool without plugins has no map, as a stored one has none.
	for name, program := range t.Plugins() {
		bundle, err := process.NewBundle(program, t.PluginFiles(name))
		if t.PluginHashes == nil {
			t.PluginHashes = map[string]string{}
		}
		if err == nil {
			t.PluginHashes[name], err = bundle.Hash(ctx)
		}
		if err != nil {
			return t, fmt.Errorf("the plugin %s: %w", name, err)
		}
	}
	if len(t.Files) == 0 {
		return t, nil
	}
	bundle, err := process.NewFiles(t.Files)
	if err == nil {
		t.FilesHash, err = bundle.Hash(ctx)
	}
	if err != nil {
		return t, fmt.Errorf("the files of the tool %s: %w", t.Name, err)
	}
	return t, nil
}

func hashProgram(ctx context.Context, t tool.Tool) (string, error) {
	if len(t.Command) == 0 {
		return "", nil
	}
	program, err := t.Program()
	if err != nil {
		return "", err
	}
	if program, err = exec.LookPath(program); err != nil {
		return "", fmt.Errorf("the tool %s is not installed: %w", t.Name, err)
	}
	return process.HashFile(ctx, program)
}

// checkUnchanged fails unless the files of a job are those that it was planned with.
// Hashing also brings them into the cache, for every tool alike.
func checkUnchanged(ctx context.Context, job Job) error {
	instance, err := hashInstance(ctx, job.Instance)
	if err != nil {
		return err
	}
	t, err := hashOwnFiles(ctx, job.Tool)
	switch {
	case err != nil:
		return err
	case instance != job.Instance.Instance:
		return fmt.Errorf("%s has changed since the campaign began", job.Instance.Path)
	case !maps.Equal(t.PluginHashes, job.Tool.PluginHashes):
		return fmt.Errorf("a plugin of the tool %s has changed since the campaign began", t.Name)
	case t.FilesHash != job.Tool.FilesHash:
		return fmt.Errorf("a file of the tool %s has changed since the campaign began", t.Name)
	}
	return nil
}
