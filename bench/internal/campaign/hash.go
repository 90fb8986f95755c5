package campaign

import (
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"
	"os"
	"os/exec"

	"github.com/pcover/pcover/bench/internal/result"
	"github.com/pcover/pcover/bench/internal/suite"
	"github.com/pcover/pcover/bench/internal/tool"
	"github.com/pcover/pcover/petri/format"
)

// hashInstance returns the instance with the hashes that its files have now.
func hashInstance(i suite.Instance) (hashed result.Instance, err error) {
	hashed = i.Instance
	hashed.Companion = ""
	if hashed.SHA256, err = hashFile(i.Path); err != nil {
		return hashed, err
	}
	if companion := format.Companion(i.Path, format.ByName(i.Path)); companion != "" {
		hashed.Companion, err = hashFile(companion)
	}
	return hashed, err
}

// hashTwins returns the command of another tool, and the hash of each twin in it.
func hashTwins(job Job) (args []string, hashes map[string]string, err error) {
	args, twins, err := job.Tool.Expand(job.Instance.Path)
	for extension, path := range twins {
		if err == nil {
			twins[extension], err = hashFile(path)
		}
	}
	if err != nil {
		return nil, nil, err
	}
	return args, twins, nil
}

func hashProgram(t tool.Tool) (string, error) {
	if len(t.Command) == 0 {
		return "", nil
	}
	program, err := t.Program()
	if err != nil {
		return "", err
	}
	if program, err = exec.LookPath(program); err != nil {
		return "", fmt.Errorf("the tool %s is not installed: %w", t.Name, err)
	}
	return hashFile(program)
}

func hashFile(path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	h := sha256.New()
	_, err = io.Copy(h, f)
	return hex.EncodeToString(h.Sum(nil)), err
}
