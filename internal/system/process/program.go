package process

import (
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

// Hash returns the SHA-256 of a file, by which results name programs and inputs.
func Hash(path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	h := sha256.New()
	_, err = io.Copy(h, f)
	return hex.EncodeToString(h.Sum(nil)), err
}
