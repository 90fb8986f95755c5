// Package text is the one place where input bytes become text: it undoes gzip
// and UTF-16, drops a byte-order mark, and enforces the size limit.
package text

import (
	"bufio"
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	// MaxSize is the most bytes that one input may hold, after decompression.
	MaxSize = 256 << 20
	// A gzip stream may expand by maxRatio, plus freeSize. Real nets reach
	// about 50, and a bomb about 1,000.
	maxRatio = 200
	freeSize = 16 << 20
	// BufferSize is how far ahead the reader from Open can peek.
	BufferSize = 64 << 10
)

// Open returns the text of r, in UTF-8 or in an 8-bit encoding. Reading stops
// with an error when ctx ends or a limit is passed.
func Open(ctx context.Context, r io.Reader) (*bufio.Reader, error) {
	if f, ok := r.(*os.File); ok {
		if info, err := f.Stat(); err == nil && info.Size() > MaxSize {
			return nil, errTooLarge()
		}
	}
	raw := &guard{ctx: ctx, r: r}
	in := bufio.NewReaderSize(raw, BufferSize)
	if head, _ := in.Peek(2); bytes.Equal(head, []byte{0x1f, 0x8b}) {
		unzipped, err := gzip.NewReader(in)
		if err != nil {
			return nil, fmt.Errorf("gzip: %w", err)
		}
		in = bufio.NewReaderSize(&guard{ctx: ctx, r: unzipped, packed: raw}, BufferSize)
	}
	head, err := in.Peek(4)
	if err != nil && err != io.EOF {
		return nil, err
	}
	if wide := wideEncoding(head); wide != nil {
		in = bufio.NewReaderSize(wide.NewDecoder().Reader(in), BufferSize)
	}
	for {
		if head, _ := in.Peek(3); string(head) != "\ufeff" {
			return in, nil
		}
		_, _ = in.Discard(3) // Cannot fail after Peek.
	}
}

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark or, as every
// format starts with ASCII, by the zero bytes.
func wideEncoding(head []byte) encoding.Encoding {
	s := string(head)
	switch {
	case len(s) < 2:
		return nil
	case s == "\xff\xfe\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case s == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case s[:2] == "\xff\xfe" || s[0] != 0 && s[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case s[:2] == "\xfe\xff" || s[0] == 0 && s[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}

// UTF8 takes each byte that is not part of UTF-8 as Windows-1252, which extends
// Latin-1. So one stray byte in a comment spoils no name.
func UTF8(s string) string {
	if utf8.ValidString(s) {
		return s
	}
	var out strings.Builder
	for len(s) > 0 {
		r, size := utf8.DecodeRuneInString(s)
		if r == utf8.RuneError && size == 1 {
			if r = charmap.Windows1252.DecodeByte(s[0]); r == utf8.RuneError {
				r = rune(s[0]) // Different names must stay different.
			}
		}
		out.WriteRune(r)
		s = s[size:]
	}
	return out.String()
}

// All returns the rest of a reader from Open as UTF8, with "\n" line ends.
func All(r io.Reader) (string, error) { return all(r, 0) }

func all(r io.Reader, expected int64) (string, error) {
	var data strings.Builder
	data.Grow(int(min(expected, MaxSize)))
	if _, err := io.Copy(&data, r); err != nil {
		return "", err
	}
	s := strings.ReplaceAll(UTF8(data.String()), "\r\n", "\n")
	// A DOS end-of-file mark is not text.
	return strings.TrimSuffix(strings.ReplaceAll(s, "\r", "\n"), "\x1a"), nil
}

// ReadFile returns the whole text of a file, as All does.
func ReadFile(ctx context.Context, path string) (string, error) {
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer f.Close()
	in, err := Open(ctx, f)
	s := ""
	if err == nil {
		size := int64(0)
		if info, err := f.Stat(); err == nil {
			size = info.Size()
		}
		s, err = all(in, size)
	}
	if err != nil {
		return "", fmt.Errorf("%s: %w", path, err)
	}
	return s, nil
}

// A guard ends a stream that is cancelled or too long.
type guard struct {
	ctx    context.Context
	r      io.Reader
	size   int64
	packed *guard // the compressed stream behind r, if any
}

func (g *guard) Read(p []byte) (int, error) {
	if g.ctx.Err() != nil {
		return 0, context.Cause(g.ctx)
	}
	n, err := g.r.Read(p)
	g.size += int64(n)
	switch {
	case g.size > MaxSize:
		return 0, errTooLarge()
	case g.packed != nil && g.size > freeSize+maxRatio*g.packed.size:
		return 0, fmt.Errorf("the gzip data expands by more than the limit of %d times; unpack it first", maxRatio)
	}
	return n, err
}

func errTooLarge() error {
	return fmt.Errorf("the input is larger than the limit of %d MiB", MaxSize>>20)
}
