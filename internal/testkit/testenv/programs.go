package testenv

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"
)

// Need skips the test unless each program is installed, and works on a trivial input.
// With PCOVER_ALL_TOOLS set, as in CI, the test fails instead.
func Need(tb testing.TB, programs ...string) {
	tb.Helper()
	for _, program := range programs {
		if err := Try(program); err != nil {
			lack(tb, err)
		}
	}
}

// NeedLaTeX is Need for pdflatex with a class, such as "acmart", and with the packages
// that a report uses. A class can be installed without the packages that it loads.
func NeedLaTeX(tb testing.TB, class string) {
	tb.Helper()
	document := `\documentclass{` + class + `}\usepackage{booktabs, graphicx, pgfplots}`
	if class == "article" { // The other classes set their own margins.
		document += `\usepackage{geometry}`
	}
	document += `\begin{document}\title{A}\author{B}\maketitle a $x$ \texttt{b}\end{document}`
	if err := try("pdflatex", "", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "-draftmode", document); err != nil {
		lack(tb, fmt.Errorf("with the class %s, %w", class, err))
	}
}

func lack(tb testing.TB, err error) {
	tb.Helper()
	if os.Getenv("PCOVER_ALL_TOOLS") != "" {
		tb.Fatal(err)
	}
	tb.Skip(err)
}

// Try returns why a program cannot be used, or nil. One that is not listed here is only looked for.
func Try(program string) error {
	switch program {
	case "python3":
		return try(program, "", "-c", "import json")
	case "z3":
		return try(program, "(check-sat)", "-in")
	case "cvc5":
		return try(program, "(set-logic QF_LIA)(check-sat)", "--lang=smt2")
	case "dot":
		return try(program, "digraph { a -> b }", "-Tsvg")
	case "git":
		return try(program, "", "init", "--quiet")
	case "tar":
		return try(program, "", "-czf", os.DevNull, ".")
	case "pdftohtml":
		return try(program, "", "-v")
	case "chromium":
		return try(program, "", append(ChromiumFlags("profile"), "--dump-dom", "about:blank")...)
	}
	return find(program)
}

// ChromiumFlags returns those that keep it from the screen and the network, with its profile in a folder.
func ChromiumFlags(profile string) []string {
	flags := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
		"--disable-component-update", "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND", "--user-data-dir=" + profile,
	}
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox")
	}
	return flags
}

func find(program string) error {
	if _, err := exec.LookPath(program); err != nil {
		return fmt.Errorf("%s is not installed", program)
	}
	return nil
}

// try runs a program in a folder of its own.
func try(program, input string, args ...string) error {
	if err := find(program); err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "pcover-trial")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Minute)
	defer cancel()
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Dir, cmd.Stdin, cmd.WaitDelay = dir, strings.NewReader(input), 10*time.Second
	if output, err := cmd.CombinedOutput(); err != nil {
		return fmt.Errorf("%s fails on a trivial input (%w): %s", program, err, complaint(string(output)))
	}
	return nil
}

// complaint returns the first error of TeX, which starts with "!", or else the last line.
func complaint(output string) string {
	last := ""
	for line := range strings.Lines(strings.TrimSpace(output)) {
		last = strings.TrimSpace(line)
		if strings.HasPrefix(last, "!") {
			break
		}
	}
	return last
}
