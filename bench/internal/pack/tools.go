package pack

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"path"
	"path/filepath"
	"slices"

	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/internal/system/process"
)

// tools writes the configuration, in which each plugin is the packed one.
func (p Pack) tools(ctx context.Context, a *archive, r *recipe) {
	var tools []tool.Tool
	for _, run := range p.Source.Runs {
		t := run.Tool
		if slices.Contains(tool.Names(tools), t.Name) {
			continue
		}
		for _, name := range slices.Sorted(maps.Keys(t.Plugins())) {
			t, r.Plugins = p.plugin(ctx, a, t, name), true
		}
		if len(t.Command) > 0 {
			r.Others = append(r.Others, t.Name)
		}
		t.SHA256, t.PluginHashes = "", nil
		tools = append(tools, t)
	}
	data, err := json.MarshalIndent(map[string]any{"version": 1, "tools": tools}, "", "  ")
	a.check(err)
	a.addText("tools.json", 0o644, string(data)+"\n")
}

// plugin adds the files of a plugin, and returns the tool with their packed paths.
func (p Pack) plugin(ctx context.Context, a *archive, t tool.Tool, name string) tool.Tool {
	paths := append([]string{t.Plugins()[name]}, t.PluginFiles(name)...)
	bundle, err := findBundle(ctx, paths, t.PluginHashes[name])
	if err != nil && len(p.Source.Plans) > 0 {
		bundle, err = findBundle(ctx, within(p.Source.Plans[0].WorkDir, paths), t.PluginHashes[name])
	}
	if err != nil {
		a.check(fmt.Errorf("the plugin %s: %w", name, err))
		return t
	}
	folder := fmt.Sprintf("plugins/%.8s", t.PluginHashes[name])
	files, err := bundle.Files()
	a.check(err)
	for _, file := range slices.Sorted(maps.Keys(files)) {
		a.addFile(path.Join(folder, file), files[file])
	}
	for i, packed := range bundle.Names() {
		t = t.Move(name, paths[i], path.Join(folder, packed))
	}
	return t
}

// findBundle fails unless the program and its files are those that the campaign used.
func findBundle(ctx context.Context, paths []string, hash string) (process.Bundle, error) {
	bundle, err := process.NewBundle(paths[0], paths[1:])
	if err != nil {
		return bundle, err
	}
	now, err := bundle.Hash(ctx)
	if err == nil && hash != "" && now != hash {
		err = fmt.Errorf("%s, or one of its files, has changed since the campaign used it", paths[0])
	}
	return bundle, err
}

// within returns the paths as they read from a folder.
func within(dir string, paths []string) []string {
	paths = slices.Clone(paths)
	for i, p := range paths {
		if !filepath.IsAbs(p) {
			paths[i] = filepath.Join(dir, p)
		}
	}
	return paths
}
