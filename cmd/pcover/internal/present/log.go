package present

import (
	"io"
	"log/slog"
)

// Log returns a logger for the turns of the solver. A line starts with the technique.
func Log(w io.Writer) *slog.Logger {
	rename := func(_ []string, a slog.Attr) slog.Attr {
		switch a.Key {
		case slog.TimeKey, slog.LevelKey:
			return slog.Attr{}
		case slog.MessageKey:
			a.Key = "turn"
		}
		return a
	}
	return slog.New(slog.NewTextHandler(w, &slog.HandlerOptions{ReplaceAttr: rename}))
}
