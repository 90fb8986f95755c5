package tool

import (
	"maps"
	"regexp"
	"slices"
	"strings"
)

// A Setting is one value of a parameter that a campaign sweeps.
type Setting struct {
	// Plugin is the name that the user gave, which all the settings of the sweep share.
	Plugin    string `json:"plugin"`
	Parameter string `json:"parameter"`
	Value     string `json:"value"`
}

// suffix is what a name gains under this setting: "mine" becomes "mine-k3".
func (s Setting) suffix() string { return "-" + s.Parameter + s.Value }

// name is that of the plugin under this setting.
func (s Setting) name() string { return s.Plugin + s.suffix() }

// rename replaces the plugin wherever a text such as "sign,mine+is" names it.
func (s Setting) rename(text string) string {
	return words().ReplaceAllStringFunc(text, func(word string) string {
		if word == s.Plugin {
			return s.name()
		}
		return word
	})
}

// A sweep is the settings of one parameter of one plugin. Each becomes a plugin of its own,
// which takes the place of that one wherever it is named. So a single comparison puts the
// same candidates to all of them.
type sweep []Setting

// parseSweep reads NAME=PARAMETER=VALUE,VALUE,...
func parseSweep(text string) (sweep, error) {
	parts := regexp.MustCompile(`^([^=]+)=(\w[\w-]*)=([^=+,\s]+(?:,[^=+,\s]+)*)$`).FindStringSubmatch(text)
	if parts == nil {
		return nil, optionsf("give a sweep as NAME=PARAMETER=VALUES, such as mine=k=1,2,3")
	}
	var s sweep
	for value := range strings.SplitSeq(parts[3], ",") {
		if setting := (Setting{parts[1], parts[2], value}); !slices.Contains(s, setting) {
			s = append(s, setting)
		}
	}
	return s, nil
}

// each replaces every item by what it becomes under each setting, unless they leave it as it is.
func (s sweep) each(items []string, under func(Setting, string) string) []string {
	var all []string
	for _, item := range items {
		for _, setting := range s {
			changed := under(setting, item)
			all = append(all, changed)
			if changed == item {
				break
			}
		}
	}
	return all
}

// apply returns the choice with a plugin for each setting.
func (s sweep) apply(c Choice) (Choice, error) {
	swept, plugins := s[0].Plugin, c.Plugins
	k := slices.IndexFunc(plugins, func(p Plugin) bool { return p.Name == swept })
	if k < 0 {
		return c, optionsf("the sweep is of %q, and no plugin has that name", swept)
	}
	renameOwner := func(setting Setting, value string) string {
		if rest, found := strings.CutPrefix(value, swept+"="); found {
			return setting.name() + "=" + rest
		}
		return value
	}
	c.PluginFiles = s.each(c.PluginFiles, renameOwner)
	c.PluginArgs = s.each(c.PluginArgs, renameOwner)
	var copies []Plugin
	for _, setting := range s {
		copies = append(copies, Plugin{plugins[k].Kind, setting.name(), plugins[k].Program})
		c.PluginArgs = append(c.PluginArgs, setting.name()+"=--"+setting.Parameter+"="+setting.Value)
	}
	c.Plugins = slices.Concat(plugins[:k], copies, plugins[k+1:])
	c.Invariants = s.each(c.Invariants, Setting.rename)
	c.References = s.each(c.References, Setting.rename)
	c.Names = s.each(c.Names, c.renameTool)
	c.Own = slices.Concat(c.Own, s.copiesOf(c.Own))
	return c, nil
}

// renameTool returns the name that a tool has under a setting.
func (c Choice) renameTool(setting Setting, name string) string {
	if k := slices.Index(Names(c.Own), name); k >= 0 {
		if c.Own[k].mentions(setting.Plugin) {
			return name + setting.suffix()
		}
		return name
	}
	rest, isWith := strings.CutPrefix(name, With)
	if !isWith {
		return name
	}
	part, _ := cutSolver(rest)
	return With + setting.rename(part) + strings.TrimPrefix(rest, part)
}

// copiesOf returns a tool for each setting, of each of a user's tools that names the plugin.
func (s sweep) copiesOf(own []Tool) []Tool {
	var copies []Tool
	for _, t := range own {
		if !t.mentions(s[0].Plugin) {
			continue
		}
		for _, setting := range s {
			flags := sweep{setting}.each(t.Pcover[1:], Setting.rename)
			copies = append(copies, Tool{Name: t.Name + setting.suffix(), Pcover: slices.Concat(t.Pcover[:1], flags)})
		}
	}
	return copies
}

// label records in the tool the setting of each of its plugins.
func (s sweep) label(t Tool) Tool {
	swept := map[string]Setting{}
	maps.Copy(swept, t.Swept)
	for _, setting := range s {
		if t.Plugins()[setting.name()] != "" {
			swept[setting.name()] = setting
		}
	}
	t.Swept = nil // An empty map is not stored with a run, so it must equal an absent one.
	if len(swept) > 0 {
		t.Swept = swept
	}
	return t
}
