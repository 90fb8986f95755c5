// Package dynlib loads a C library when it is first needed. To link Z3 and CLP
// would make every run wait for them, and most runs use neither.
package dynlib

import (
	"errors"
	"fmt"
	"os"
	"runtime"
)

// A Func is a C function whose arguments and result are integers or pointers.
type Func uintptr

// A Library says where to find one.
type Library struct {
	Name string // for people
	// Variable is an environment variable, which may name the file.
	Variable string
	// Stem and Versions give the usual files: "z3" and "4" stand for libz3.so.4.
	Stem     string
	Versions []string
	// Package is what to install on Debian, and Formula with Homebrew.
	Package, Formula string
}

// Load opens the library for good, and sets each Func to the function of its name.
func (l Library) Load(funcs map[string]*Func) error {
	var failure error
	for _, file := range l.Files() {
		handle, err := open(file)
		if err != nil {
			if failure == nil {
				failure = err
			}
			continue
		}
		for name, f := range funcs {
			if *f = find(handle, name); *f == 0 {
				return fmt.Errorf("%s is not a %s that pcover can use: it lacks %s", file, l.Name, name)
			}
		}
		return nil
	}
	return fmt.Errorf("%w %s: %w; install it (apt install %s, or brew install %s), or set %s to its file",
		ErrMissing, l.Name, failure, l.Package, l.Formula, l.Variable)
}

// ErrMissing is wrapped by the error for a library that cannot be opened.
var ErrMissing = errors.New("cannot load")

// Files returns those that may hold the library, in the order in which to try them.
func (l Library) Files() []string {
	if file := os.Getenv(l.Variable); file != "" {
		return []string{file} // Another build must never stand in for the one asked for.
	}
	if runtime.GOOS == "darwin" {
		file := "lib" + l.Stem + ".dylib"
		return []string{file, "/opt/homebrew/lib/" + file, "/usr/local/lib/" + file, "/opt/local/lib/" + file}
	}
	var files []string
	for _, version := range l.Versions {
		files = append(files, "lib"+l.Stem+".so."+version)
	}
	return append(files, "lib"+l.Stem+".so")
}
