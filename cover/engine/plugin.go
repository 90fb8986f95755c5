package engine

import (
	"context"
	"fmt"
	"io"
	"path/filepath"
	"strings"

	"github.com/pcover/pcover/cover"
	"github.com/pcover/pcover/cover/internal/plugin"
	"github.com/pcover/pcover/internal/nets/methods"
	"github.com/pcover/pcover/internal/system/process"
	"github.com/pcover/pcover/petri"
)

// A Program is a plugin: it answers for an invariant, a reduction or an order, by the
// protocol in docs/plugins.md.
type Program struct {
	// Path names one file, which no shell reads. Args are given to it as they are.
	Path string
	Args []string
	// Files are the other files and folders that it needs, which its hash covers.
	Files []string
	// SHA256, if set, is taken for that hash, and no file is read.
	SHA256 string
	// Messages, if set, is given its standard error.
	Messages io.Writer
}

// Plugin returns the invariant of a program that has no arguments and no other files.
func Plugin(name, program string, messages io.Writer) (Invariant, error) {
	return Program{Path: program, Messages: messages}.Invariant(name)
}

// Invariant returns the invariant that the program answers for.
func (p Program) Invariant(name string) (Invariant, error) {
	command, hash, err := p.find(name)
	inv := Invariant{Name: name, Description: p.description(), SHA256: hash, method: methods.Plugin}
	if err != nil {
		return inv, err
	}
	inv.Build = func(_ context.Context, problem *petri.Problem) (cover.Invariant, error) {
		return command.Invariant(problem)
	}
	return inv, nil
}

// Reduction returns the reduction that the program makes.
func (p Program) Reduction(name string) (Reduction, error) {
	command, hash, err := p.find(name)
	r := Reduction{Name: name, Description: p.description(), SHA256: hash}
	if err != nil {
		return r, err
	}
	r.Reduce = func(ctx context.Context, problem *petri.Problem) (Reduced, error) {
		reduced, fires, err := command.Reduce(ctx, problem)
		return Reduced{Problem: reduced, Fires: fires}, err
	}
	return r, nil
}

// Order returns the order that the program answers for.
func (p Program) Order(name string) (Order, error) {
	command, hash, err := p.find(name)
	order := Order{Name: name, Description: p.description(), SHA256: hash}
	if err != nil {
		return order, err
	}
	order.Build = func(_ context.Context, problem *petri.Problem) (Ranker, error) { return command.Order(problem) }
	return order, nil
}

func (p Program) description() string {
	return strings.Join(append([]string{"the plugin", filepath.Base(p.Path)}, p.Args...), " ")
}

// find returns the command that starts the program, and its hash.
func (p Program) find(name string) (plugin.Command, string, error) {
	hash := p.SHA256
	path, err := process.Find(p.Path)
	if err == nil && hash == "" {
		hash, err = process.HashBundle(path, p.Files)
	}
	if err != nil {
		return plugin.Command{}, "", fmt.Errorf("the plugin %s: %w", name, err)
	}
	return plugin.Command{Name: name, Path: path, Args: p.Args, Messages: p.Messages}, hash, nil
}
