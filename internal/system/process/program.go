package process

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	"strings"
)

// Find returns the path of a program. A bare name is a file in the current folder
// if there is one, since that is how people name a script, and else is on the PATH.
func Find(program string) (string, error) {
	if info, err := os.Stat(program); err == nil && !info.IsDir() && !strings.Contains(program, "/") {
		program = "./" + program
	}
	path, err := exec.LookPath(program)
	if errors.Is(err, fs.ErrPermission) {
		return "", fmt.Errorf("%s is not executable: run chmod +x on it", program)
	} else if err != nil && strings.Contains(program, " ") {
		return "", fmt.Errorf("%w (it must be one file, without arguments: no shell reads it)", err)
	}
	return path, err
}

// HashFile returns the SHA-256 of a file, by which results name programs and inputs.
// If ctx ends first, the error is its cause.
func HashFile(ctx context.Context, path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	h := sha256.New()
	for ctx.Err() == nil {
		_, err := io.CopyN(h, f, 1<<20)
		if errors.Is(err, io.EOF) {
			return hex.EncodeToString(h.Sum(nil)), nil
		} else if err != nil {
			return "", err
		}
	}
	return "", context.Cause(ctx)
}
