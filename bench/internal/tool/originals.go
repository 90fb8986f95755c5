package tool

import (
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
)

// Originals returns the names of the paper's own programs that are installed. If the
// environment names one that is not there, messages is told.
func Originals(messages io.Writer) []string {
	tools, _ := parse("tools.json", shipped) // Every choice of tools checks that file.
	var names []string
	for _, t := range tools {
		if _, unset := t.Program(); unset != nil || !strings.HasSuffix(t.Name, "-original") {
			continue
		}
		// The command is an interpreter and a script, and has no twin that could be missing.
		args, _, _ := t.Expand("")
		_, err := exec.LookPath(args[0])
		if err == nil {
			_, err = os.Stat(args[1])
		}
		if err != nil {
			fmt.Fprintf(messages, "Note: %s is left out: %v\n", t.Name, err)
			continue
		}
		names = append(names, t.Name)
	}
	return names
}
