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
		if len(t.Files) > 0 {
			t, r.Plugins = p.files(ctx, a, t), true
		}
		if len(t.Command) > 0 && t.Command[0] == run.Tool.Command[0] { // Otherwise its program is packed.
			r.Others = append(r.Others, t.Name)
		}
		t.SHA256, t.FilesHash, t.PluginHashes = "", "", nil
		tools = append(tools, t)
	}
	data, err := json.MarshalIndent(map[string]any{"version": 1, "tools": tools}, "", "  ")
	a.check(err)
	a.addText("tools.json", 0o644, string(data)+"\n")
}

// plugin adds the files of a plugin, and returns the tool with their packed paths.
func (p Pack) plugin(ctx context.Context, a *archive, t tool.Tool, name string) tool.Tool {
	paths := append([]string{t.Plugins()[name]}, t.PluginFiles(name)...)
	packed, err := p.bundle(ctx, a, paths, t.PluginHashes[name], func(paths []string) (process.Bundle, error) {
		return process.NewBundle(paths[0], paths[1:])
	})
	if err != nil {
		a.check(fmt.Errorf("the plugin %s: %w", name, err))
	}
	for i := range packed {
		t = t.Move(name, paths[i], packed[i])
	}
	return t
}

// files does the same for those of a command.
func (p Pack) files(ctx context.Context, a *archive, t tool.Tool) tool.Tool {
	packed, err := p.bundle(ctx, a, t.Files, t.FilesHash, process.NewFiles)
	if err != nil {
		a.check(fmt.Errorf("the files of the tool %s: %w", t.Name, err))
		return t
	}
	return t.MoveFiles(packed, a.has)
}

// bundle adds files that must still have the hash which the campaign found, and returns their packed paths.
// They are sought from the current folder, and then from that of the campaign's command.
func (p Pack) bundle(ctx context.Context, a *archive, paths []string, hash string, open func([]string) (process.Bundle, error)) ([]string, error) {
	find := func(paths []string) (process.Bundle, error) {
		bundle, err := open(paths)
		if err != nil {
			return bundle, err
		}
		now, err := bundle.Hash(ctx)
		if err == nil && hash != "" && now != hash {
			err = fmt.Errorf("%s, or one of its files, has changed since the campaign used it", paths[0])
		}
		return bundle, err
	}
	bundle, err := find(paths)
	if err != nil && len(p.Source.Plans) > 0 {
		bundle, err = find(within(p.Source.Plans[0].WorkDir, paths))
	}
	if err != nil {
		return nil, err
	}
	folder := fmt.Sprintf("plugins/%.8s", hash)
	files, err := bundle.Files()
	for _, file := range slices.Sorted(maps.Keys(files)) {
		a.addFile(path.Join(folder, file), files[file])
	}
	var packed []string
	for _, name := range bundle.Names() {
		packed = append(packed, path.Join(folder, name))
	}
	return packed, err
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
