package process

import (
	"runtime/debug"
	"strings"
)

// stamp is set by the linker, for builds that Go does not stamp itself.
var stamp string //nolint:gochecknoglobals // Only the linker writes it.

// Commit returns the commit, with "-dirty" if the tree had changes.
func Commit() string {
	if stamp != "" {
		return stamp
	}
	info, ok := debug.ReadBuildInfo()
	if !ok {
		return "unknown"
	}
	settings := map[string]string{}
	for _, s := range info.Settings {
		settings[s.Key] = s.Value
	}
	switch revision, module := settings["vcs.revision"], info.Main.Version; {
	case len(revision) >= 12 && settings["vcs.modified"] == "true":
		return revision[:12] + "-dirty"
	case len(revision) >= 12:
		return revision[:12]
	case strings.HasPrefix(module, "v"):
		// "go install" gives a tag, or a pseudo-version that ends in the commit.
		return module[strings.LastIndex(module, "-")+1:]
	}
	return "unknown"
}
