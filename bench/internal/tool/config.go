package tool

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/pcover/pcover/bench/internal/jsonfile"
	"github.com/pcover/pcover/internal/system/text"
)

const configVersion = 1

// Load reads a file of tools.
func Load(ctx context.Context, path string) ([]Tool, error) {
	content, err := text.ReadFile(ctx, path)
	if err != nil {
		return nil, err
	}
	return parse(path, content)
}

func parse(path, content string) ([]Tool, error) {
	var config struct {
		Version int    `json:"version"`
		Tools   []Tool `json:"tools"`
	}
	if err := jsonfile.Decode(path, content, configVersion, &config); err != nil {
		return nil, err
	}
	for i, t := range config.Tools {
		err := t.validate()
		if slices.ContainsFunc(config.Tools[:i], func(other Tool) bool { return other.Name == t.Name }) {
			err = errors.New("it is defined twice")
		}
		if err != nil {
			return nil, fmt.Errorf("%s: tool %d (%q): %w", jsonfile.Where(path, content, "tools", strconv.Itoa(i)), i+1, t.Name, err)
		}
		// An empty list is not stored with a run, so it must equal an absent one.
		config.Tools[i].Pcover, config.Tools[i].Command = append([]string(nil), t.Pcover...), append([]string(nil), t.Command...)
		config.Tools[i].Statuses = append([]int(nil), t.Statuses...)
		config.Tools[i].Files = append([]string(nil), t.Files...)
	}
	return config.Tools, nil
}

// Names returns the name of each tool.
func Names(tools []Tool) []string {
	names := make([]string, len(tools))
	for i, t := range tools {
		names[i] = t.Name
	}
	return names
}
