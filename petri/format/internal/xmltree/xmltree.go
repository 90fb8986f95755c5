// Package xmltree reads XML in any encoding into a small tree, within the limits.
package xmltree

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"

	"github.com/pcover/pcover/petri/format/internal/input"
)

// An Element is an XML element, known by its local name.
type Element struct {
	Name     string
	Attrs    []xml.Attr
	Text     string // trimmed
	Children []*Element
	Line     int
}

// Attr returns the value of an attribute, or "".
func (e *Element) Attr(name string) string {
	for _, a := range e.Attrs {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

// Child returns the first child with the name, or an empty element.
func (e *Element) Child(name string) *Element {
	for _, c := range e.Children {
		if c.Name == name {
			return c
		}
	}
	return &Element{Line: e.Line}
}

// Value returns the content of a label, which editors put in several places.
func (e *Element) Value() string {
	for _, v := range []string{e.Child("text").Text, e.Child("value").Text, e.Attr("value")} {
		if v != "" {
			return v
		}
	}
	return e.Text
}

// Read returns the root element, without layout and other tools' data.
func Read(src *input.Source, r io.Reader) (*Element, error) {
	data, err := io.ReadAll(r)
	if err == nil {
		data, err = toUTF8(data)
	}
	if err != nil {
		return nil, src.Errorf(0, "%w", err)
	}
	t := xmlTree{open: []*Element{{}}, texts: [][]byte{nil}}
	dec := xml.NewDecoder(bytes.NewReader(data))
	for {
		line, _ := dec.InputPos()
		token, err := dec.Token()
		if errors.Is(err, io.EOF) {
			break
		}
		if syntax := new(xml.SyntaxError); errors.As(err, &syntax) {
			return nil, src.Errorf(syntax.Line, "malformed XML: %s", syntax.Msg)
		}
		if err = errors.Join(err, src.Ctx.Err()); err == nil {
			err = t.take(token, line)
		}
		if err != nil {
			return nil, src.Errorf(line, "%w", err)
		}
	}
	if len(t.open[0].Children) != 1 {
		return nil, src.Errorf(0, "this is not XML with one root element")
	}
	return t.open[0].Children[0], nil
}

// An xmlTree is a document that is being built from its tokens.
type xmlTree struct {
	open    []*Element
	texts   [][]byte // of the open elements
	skipped int      // depth within an element that is left out
}

func (t *xmlTree) take(token xml.Token, line int) error {
	top := len(t.open) - 1
	switch token := token.(type) {
	case xml.Directive:
		if bytes.Contains(token, []byte("<!ENTITY")) {
			return errors.New("XML entity declarations are refused, since they can expand without limit")
		}
	case xml.StartElement:
		e := &Element{Name: token.Name.Local, Attrs: token.Attr, Line: line}
		switch {
		case top+t.skipped >= input.MaxNesting:
			return fmt.Errorf("elements are nested deeper than the limit of %d", input.MaxNesting)
		case t.skipped > 0 || e.Name == "graphics" || e.Name == "toolspecific" && e.Attr("tool") != "pcover":
			t.skipped++
		default:
			t.open[top].Children = append(t.open[top].Children, e)
			t.open, t.texts = append(t.open, e), append(t.texts, nil)
		}
	case xml.CharData:
		if t.skipped == 0 && (t.texts[top] != nil || len(bytes.TrimSpace(token)) > 0) {
			t.texts[top] = append(t.texts[top], token...)
		}
	case xml.EndElement:
		if t.skipped > 0 {
			t.skipped--
		} else {
			t.open[top].Text = string(bytes.TrimSpace(t.texts[top]))
			t.open, t.texts = t.open[:top], t.texts[:top]
		}
	}
	return nil
}

// toUTF8 decodes a document and blanks its declaration. Text that is valid
// UTF-8 is taken as such whatever is declared: editors that re-encode a file
// leave the declaration as it was, and UTF-16 has been converted by now.
func toUTF8(data []byte) ([]byte, error) {
	declared := "windows-1252"
	rest := bytes.TrimLeft(data, " \t\r\n")
	if end := bytes.Index(rest, []byte("?>")); bytes.HasPrefix(rest, []byte("<?xml")) && end > 0 {
		_, after, _ := strings.Cut(string(rest[:end]), "encoding")
		if words := strings.FieldsFunc(after, func(r rune) bool { return strings.ContainsRune("=\"' \t\r\n", r) }); len(words) > 0 &&
			!strings.HasPrefix(strings.ToLower(words[0]), "utf") {
			declared = words[0]
		}
		for i := range end + len("?>") {
			if rest[i] != '\n' {
				rest[i] = ' '
			}
		}
	}
	data = bytes.TrimSuffix(data, []byte("\x1a"))
	if utf8.Valid(data) {
		return data, nil
	}
	enc, err := htmlindex.Get(declared)
	if err != nil {
		return nil, fmt.Errorf("the encoding %q is not known", declared)
	}
	return enc.NewDecoder().Bytes(data)
}
