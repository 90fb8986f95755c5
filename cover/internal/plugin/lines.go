package plugin

import (
	"bufio"
	"encoding/json"
	"io"
	"iter"
	"strings"

	"golang.org/x/text/encoding/unicode"

	"github.com/pcover/pcover/internal/system/text"
	"github.com/pcover/pcover/petri"
)

// question returns what makes the line that asks about a marking.
func question(net *petri.Net, m petri.Marking) func() []byte {
	return func() []byte {
		data, _ := json.Marshal(map[string]any{"marking": net.ByName(m)}) // Strings and integers cannot fail.
		return append(data, '\n')
	}
}

// linesOf yields each line of a program's output as soon as it is whole, in UTF-8 and
// without the space around it. A line that is too long is the last, and is marked as cut
// off, so that it is no valid answer.
func linesOf(out io.Reader, longest int) iter.Seq[string] {
	return func(yield func(string) bool) {
		scanner := bufio.NewScanner(decoded(out))
		scanner.Buffer(nil, longest)
		for scanner.Scan() {
			line := strings.TrimPrefix(text.UTF8(scanner.Text()), "\ufeff")
			if !yield(strings.TrimSpace(line)) {
				return
			}
		}
		if scanner.Err() == bufio.ErrTooLong { //nolint:errorlint // The scanner does not wrap it.
			yield("(a line that is too long)")
		}
	}
}

// decoded undoes UTF-16. It cannot leave that to text.Open, which would wait for more than
// the two bytes that a whole answer may have.
func decoded(out io.Reader) io.Reader {
	r := bufio.NewReader(out)
	head, err := r.Peek(2)
	switch {
	case err != nil:
		return r
	case string(head) == "\xff\xfe" || head[0] != 0 && head[1] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder().Reader(r)
	case string(head) == "\xfe\xff" || head[0] == 0 && head[1] != 0:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Reader(r)
	}
	return r
}
