// Package jsondoc reads JSON strictly and in place.
//
// encoding/json takes a key in any case and lets the last of two equal keys win, so
// one file could mean two things to two programs. It also needs many times the
// file's size, and its errors name no line.
package jsondoc

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"iter"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A Document is valid JSON. It keeps the first error of any of its methods, after
// which they find nothing more. So a reader needs to test Err only once, at its end.
type Document struct {
	text []byte
	err  error
}

// A Value is the position of one in its document. The zero Value stands for one that is missing.
type Value struct {
	start, end int
	key        int // where the key starts that it is under
}

// Missing reports whether there is no such value in the document.
func (v Value) Missing() bool { return v.end == 0 }

// Size returns the number of bytes that v takes.
func (v Value) Size() int { return v.end - v.start }

// Offset returns where v starts, which tells it from every other value.
func (v Value) Offset() int { return v.start }

// An Error is a fault at one line of a document.
type Error struct {
	Line  int
	Cause error
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %v", e.Line, e.Cause) }

func (e *Error) Unwrap() error { return e.Cause }

// New checks that the text is JSON in UTF-8.
func New(text []byte) (*Document, error) {
	if !utf8.Valid(text) {
		return nil, errors.New("not JSON: it is not UTF-8")
	}
	d := &Document{text: text}
	if json.Valid(text) {
		return d, nil
	}
	err := json.Unmarshal(text, new(any))
	syntax, ok := errors.AsType[*json.SyntaxError](err)
	if !ok {
		return nil, err
	}
	after := min(int(syntax.Offset), len(text))
	d.Failf(Value{start: max(0, after-1)}, "not JSON: %w", err)
	return nil, d.err
}

// Err returns the first error, which is an *Error, or nil.
func (d *Document) Err() error { return d.err }

// Failf records an error at the line of a value, unless there is one already.
func (d *Document) Failf(at Value, format string, args ...any) {
	if d.err == nil {
		line := 1 + bytes.Count(d.text[:at.start], []byte("\n"))
		d.err = &Error{line, fmt.Errorf(format, args...)}
	}
}

// Wrong records that v is not what its field takes.
func (d *Document) Wrong(v Value, wanted string) {
	switch {
	case d.err != nil:
	case v.key == 0: // It is under no key.
		d.Failf(v, "expected %s, and found %.40s", wanted, d.Text(v))
	default:
		d.Failf(v, "the field %.80q cannot hold %.40s: it takes %s", d.Key(v), d.Text(v), wanted)
	}
}

// Root returns the outermost value.
func (d *Document) Root() Value { return d.next(0, 0) }

// next returns the first value from an offset on. It is missing where an array or an object ends.
func (d *Document) next(start, key int) Value {
	for strings.IndexByte(" \t\r\n,:", d.text[start]) >= 0 {
		start++
	}
	switch d.text[start] {
	case ']', '}':
		return Value{}
	case '[', '{', '"':
		return Value{start, d.closing(start) + 1, key}
	}
	length := bytes.IndexAny(d.text[start:], " \t\r\n,]}")
	if length < 0 {
		length = len(d.text) - start
	}
	return Value{start, start + length, key}
}

// closing returns the offset of the bracket or quote that closes the one at start.
func (d *Document) closing(start int) int {
	depth := 0
	for i := start; ; i++ {
		switch d.text[i] {
		case '"':
			for i++; d.text[i] != '"'; i++ {
				if d.text[i] == '\\' {
					i++
				}
			}
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		}
		if depth == 0 {
			return i
		}
	}
}

// Text returns v as it is written.
func (d *Document) Text(v Value) []byte { return d.text[v.start:v.end] }

// IsObject reports whether v is an object. It is no error if it is not.
func (d *Document) IsObject(v Value) bool { return !v.Missing() && d.text[v.start] == '{' }

// IsString is the same for a string.
func (d *Document) IsString(v Value) bool { return !v.Missing() && d.text[v.start] == '"' }

// IsEmpty reports whether v is missing, or is "", [] or {}.
func (d *Document) IsEmpty(v Value) bool {
	if v.Missing() {
		return true
	}
	switch d.text[v.start] {
	case '"':
		return v.Size() == len(`""`)
	case '[', '{':
		return len(bytes.TrimSpace(d.text[v.start+1:v.end-1])) == 0
	}
	return false
}

// expect reports whether v can be read. It is an error if v is there and starts with another byte.
func (d *Document) expect(v Value, first byte, wanted string) bool {
	if !v.Missing() && d.text[v.start] != first {
		d.Wrong(v, wanted)
	}
	return !v.Missing() && d.err == nil
}

// Items yields the values of an array.
func (d *Document) Items(v Value) iter.Seq[Value] {
	return func(yield func(Value) bool) {
		if !d.expect(v, '[', "an array") {
			return
		}
		for item := d.next(v.start+1, v.key); !item.Missing() && d.err == nil; {
			if !yield(item) {
				return
			}
			item = d.next(item.end, v.key)
		}
	}
}

// Members yields the values of an object. Key gives the key of each.
func (d *Document) Members(v Value) iter.Seq[Value] {
	return func(yield func(Value) bool) {
		if !d.expect(v, '{', "an object") {
			return
		}
		for key := d.next(v.start+1, v.key); !key.Missing() && d.err == nil; {
			member := d.next(key.end, key.start)
			if !yield(member) {
				return
			}
			key = d.next(member.end, v.key)
		}
	}
}

// Count returns the number of values.
func Count(values iter.Seq[Value]) int {
	n := 0
	for range values {
		n++
	}
	return n
}

// Member returns the first value of an object under a key, and does not look at the others.
func (d *Document) Member(object Value, key string) Value {
	for member := range d.Members(object) {
		if string(d.Key(member)) == key {
			return member
		}
	}
	return Value{}
}

// Fields puts the value of names[i] in slots[i]. It refuses any other key, and one that is there twice.
func (d *Document) Fields(object Value, slots []Value, names ...string) {
	for member := range d.Members(object) {
		key := d.Key(member)
		i := slices.IndexFunc(names, func(name string) bool { return name == string(key) })
		switch {
		case i < 0:
			d.Failf(member, "unknown field %.80q, where there may be %s", key, strings.Join(names, ", "))
		case !slots[i].Missing():
			d.Failf(member, "the field %q is there twice", key)
		default:
			slots[i] = member
		}
	}
}

// Key returns the key that v is under.
func (d *Document) Key(v Value) []byte { return d.String(d.next(v.key, 0)) }

// String returns the content of a string. It is empty for a missing value.
func (d *Document) String(v Value) []byte {
	if !d.expect(v, '"', "a string") {
		return nil
	}
	if quoted := d.Text(v); bytes.IndexByte(quoted, '\\') >= 0 {
		var unquoted string
		_ = json.Unmarshal(quoted, &unquoted) // It is valid.
		return []byte(unquoted)
	}
	return d.text[v.start+1 : v.end-1]
}

// Integer returns a number that is no less than least, which is not negative. For a
// missing value it returns least.
func (d *Document) Integer(v Value, least int64) int64 {
	if v.Missing() {
		return least
	}
	n, err := strconv.ParseUint(string(d.Text(v)), 10, 63)
	if err != nil || int64(n) < least {
		d.Wrong(v, fmt.Sprintf("an integer from %d to %d, in digits", least, int64(math.MaxInt64)))
	}
	return int64(n)
}

// Boolean returns false for a missing value.
func (d *Document) Boolean(v Value) bool {
	text := string(d.Text(v))
	if !v.Missing() && text != "true" && text != "false" {
		d.Wrong(v, "true or false")
	}
	return text == "true"
}
