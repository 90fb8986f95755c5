//go:build cgo && linux

package dynlib_test

import (
	"errors"
	"strings"
	"testing"
	"unsafe"

	"github.com/pcover/pcover/internal/system/dynlib"
)

func libc() dynlib.Library {
	return dynlib.Library{Name: "C", Variable: "PCOVER_TEST_LIBRARY", Stem: "c", Versions: []string{"0", "6"}}
}

func TestCall(t *testing.T) {
	var strchr dynlib.Func
	if err := libc().Load(map[string]*dynlib.Func{"strchr": &strchr}); err != nil {
		t.Fatal(err)
	}
	text := []byte("net\x00")
	if got := dynlib.String(strchr.Call(uintptr(unsafe.Pointer(&text[0])), 'e')); got != "et" || text[0] != 'n' {
		t.Errorf("got %q", got)
	}
}

func TestFailuresNameTheirCause(t *testing.T) {
	if err := libc().Load(map[string]*dynlib.Func{"no_such": new(dynlib.Func)}); err == nil || !strings.Contains(err.Error(), "lacks no_such") {
		t.Error(err)
	}
	t.Setenv("PCOVER_TEST_LIBRARY", "/absent/libc.so")
	if err := libc().Load(nil); !errors.Is(err, dynlib.ErrMissing) || !strings.Contains(err.Error(), "/absent/libc.so") {
		t.Errorf("the usual file stands in for the one asked for: %v", err)
	}
}
