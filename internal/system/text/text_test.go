package text_test

import (
	"compress/gzip"
	"io"
	"strings"
	"testing"

	"github.com/pcover/pcover/internal/system/text"
)

func read(t *testing.T, data string) (string, error) {
	t.Helper()
	in, err := text.Open(t.Context(), strings.NewReader(data))
	if err != nil {
		return "", err
	}
	return text.All(in)
}

func zipped(data string) string {
	var out strings.Builder
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, data)
	w.Close()
	return out.String()
}

func TestEveryEncodingReadsAlike(t *testing.T) {
	for _, data := range []string{"aé\n", "\ufeffaé\r\n", "a\xe9\r\x1a", "\xff\xfea\x00\xe9\x00\n\x00", "\x00a\x00\xe9\x00\n", zipped("\ufeffaé\n")} {
		if got, err := read(t, data); got != "aé\n" || err != nil {
			t.Errorf("%q: %q, %v", data, got, err)
		}
	}
}

func TestABombIsRefused(t *testing.T) {
	if _, err := read(t, zipped(strings.Repeat(" ", 40<<20))); err == nil || !strings.Contains(err.Error(), "expands") {
		t.Error(err)
	}
}
