package tool

import (
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/pcover/pcover/internal/testkit/testenv"
)

const wrapped = `{"version": 1, "tools": [
  {"name": "wrapped", "command": ["sh", "lib/run.sh", "{file}"], "output": "pcover", "files": ["lib"]},
  {"name": "own", "pcover": ["check", "--order", "m"]}
]}`

func TestAToolFileReadsTheSameInEachEncoding(t *testing.T) {
	want, err := parse("tools.json", wrapped)
	if err != nil {
		t.Fatal(err)
	}
	var wide []byte
	for _, unit := range utf16.Encode([]rune("\ufeff" + wrapped)) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for name, content := range map[string]string{"BOM": "\ufeff" + wrapped, "CRLF": strings.ReplaceAll(wrapped, "\n", "\r\n"), "UTF-16": string(wide)} {
		if got, err := Load(t.Context(), testenv.Write(t, t.TempDir(), "tools.json", content)); !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %v (%v), want %v", name, got, err, want)
		}
	}
}

func TestAToolThatMakesNoSenseIsRefusedWithItsLine(t *testing.T) {
	for name, fields := range map[string]string{
		"another output":      `"command": ["x", "{file}"], "output": "xml"`,
		"output and patterns": `"command": ["x", "{file}"], "output": "pcover", "coverable": "yes"`,
		"neither":             `"command": ["x", "{file}"]`,
		"an empty path":       `"command": ["x", "{file}"], "output": "pcover", "files": [""]`,
		"files for pcover":    `"pcover": ["check"], "files": ["lib"]`,
	} {
		_, err := parse("tools.json", "{\"version\": 1, \"tools\": [\n{\"name\": \"t\", "+fields+"}]}")
		if err == nil || !strings.HasPrefix(err.Error(), "tools.json:2") {
			t.Errorf("%s: got %v, want an error at tools.json:2", name, err)
		}
	}
}

func TestArgumentsFollowTheFilesThatTheyName(t *testing.T) {
	for _, c := range []struct{ name, command, file, want string }{
		{"the program", "./run.sh run.sh2 {file}", "run.sh", "packed run.sh2 {file}"},
		{"a file in a folder", "python3 lib/a.py --rules=lib/rules library", "lib/", "python3 packed/a.py --rules=packed/rules library"},
		{"a program on the PATH", "mist mist", "mist", "mist packed"},
		{"the current folder", "python3 a.py fast 0.5 /etc/x", ".", "python3 packed/a.py fast 0.5 /etc/x"},
	} {
		moved := Tool{Command: strings.Fields(c.command), Files: []string{c.file}}.MoveFiles([]string{"packed"}, func(path string) bool {
			return slices.Contains([]string{"packed", "packed/a.py", "packed/rules"}, path)
		})
		if got := moved.String(); got != c.want {
			t.Errorf("%s: got %q, want %q", c.name, got, c.want)
		}
	}
}

func FuzzChoice(f *testing.F) {
	f.Add(wrapped, "own,with-m", "m=k=1,2")
	f.Add(wrapped, "wrapped,with-is:lp,own", "")
	f.Fuzz(func(t *testing.T, file, names, sweep string) {
		own, _ := parse("tools.json", file)
		tools, err := Choice{Own: own, Names: strings.Split(names, ","), Sweep: sweep, Plugins: []Plugin{{Order, "m", "./m"}}}.Tools()
		for _, one := range tools {
			if invalid := one.validate(); err == nil && invalid != nil {
				t.Errorf("the tool %q could not be read back from a file: %v", one.Name, invalid)
			}
		}
	})
}
