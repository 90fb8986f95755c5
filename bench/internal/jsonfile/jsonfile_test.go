package jsonfile_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/pcover/pcover/bench/internal/jsonfile"
)

func TestFaultsNameTheirLineAndCause(t *testing.T) {
	for content, want := range map[string]string{
		`{"version": 1, "list": []}`:       "<nil>",
		"{\n\"version\": \"1\"}":           `f:2: "version" is a number`,
		`{"version": 2, "new": 1}`:         `"version" is 2`,
		`{"list": []}`:                     `"version" is 0`,
		"{\"version\": 1,\n\n\"lsit\": 1}": `f:3: json: unknown field "lsit"`,
		`{"version": 1, "list": "a"}`:      `"list" is a list`,
		`{"version": 1} 2`:                 "after the end",
		"":                                 "ends too soon",
	} {
		var v struct {
			Version int      `json:"version"`
			List    []string `json:"list"`
		}
		if got := fmt.Sprint(jsonfile.Decode("f", content, 1, &v)); !strings.Contains(got, want) {
			t.Errorf("%s: %s", content, got)
		}
	}
}
