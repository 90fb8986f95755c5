package manual_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"

	"github.com/pcover/pcover/cmd/pcover/internal/manual"
)

func TestHelpWrapsAndTheManPageEscapes(t *testing.T) {
	command := &cli.Command{Name: "run", Usage: "run it", Description: ".start " + manual.Parts("preset"),
		Flags: []cli.Flag{&cli.StringFlag{Name: "long", Usage: strings.Repeat("word ", 40)}}}
	help := manual.Help("pcover run", command)
	if regexp.MustCompile(`.{81}`).MatchString(help) || strings.Count(help, "word") != 40 || !strings.Contains(help, "\n  qcover-pp ") {
		t.Error(help)
	}
	if man, err := manual.Generate(&cli.App{Commands: []*cli.Command{command}}, "man"); err != nil || strings.Contains(man, "\n.start") || !strings.Contains(man, `\-\-long`) {
		t.Error(man, err)
	}
}
