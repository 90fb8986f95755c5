// Package xmltree reads XML in any encoding, within the limits: as a stream of
// elements, each of which can be filled into a small tree.
//
// It has a scanner of its own. That of encoding/xml is ten times slower, and refuses
// the comments with "--" that a common exporter writes.
package xmltree

import (
	"io"
	"strings"

	"github.com/pcover/pcover/petri/format/internal/input"
)

// An Element is an XML element, known by its local name. Its strings are cut from a
// large buffer, so clone those that are kept.
type Element struct {
	Name     string
	Attrs    []Attr
	Text     string // trimmed
	Children []*Element
	Line     int
}

// An Attr is an attribute, known by its local name.
type Attr struct{ Name, Value string }

// Attr returns the value of an attribute, or "".
func (e *Element) Attr(name string) string {
	for _, a := range e.Attrs {
		if a.Name == name {
			return a.Value
		}
	}
	return ""
}

// Child returns the first child with the name, or nil.
func (e *Element) Child(name string) *Element {
	for _, c := range e.Children {
		if c.Name == name {
			return c
		}
	}
	return nil
}

// Value returns the content of a label, which editors put in several places. That of
// a label which is nil is "".
func (e *Element) Value() string {
	if e == nil {
		return ""
	}
	for _, name := range []string{"text", "value"} {
		if c := e.Child(name); c != nil && c.Text != "" {
			return c.Text
		}
	}
	if v := e.Attr("value"); v != "" {
		return v
	}
	return e.Text
}

// Read returns the root element.
func Read(src *input.Source, r io.Reader) (*Element, error) {
	s := NewScanner(src, r)
	root := s.Next()
	if root != nil {
		s.Fill(root)
	}
	return root, s.Finish()
}

// Fill reads the content of e, which Next has just returned, without its layout.
func (s *Scanner) Fill(e *Element) {
	var text []byte // if it comes in several pieces
	for {
		piece, child, ended := s.token()
		switch {
		case ended:
			if text != nil {
				e.Text = string(text)
			}
			e.Text = strings.TrimSpace(e.Text)
			return
		case child != nil && child.Name == "graphics":
			s.Skip()
		case child != nil:
			e.Children = append(e.Children, child)
			s.Fill(child)
		case e.Text == "":
			e.Text = skipSpace(piece)
		case text == nil:
			text = append([]byte(e.Text), piece...)
		default:
			text = append(text, piece...)
		}
	}
}

// Next returns the next child of the open element, without its content, and opens
// it. At the end of the open element, or after a failure, it returns nil.
func (s *Scanner) Next() *Element {
	for {
		if !s.closed { // Space after "/>" belongs to the parent.
			s.advance(len(s.rest) - len(skipSpace(s.rest)))
		}
		if _, child, ended := s.token(); child != nil || ended {
			return child
		}
	}
}

// Skip goes past the end of the open element.
func (s *Scanner) Skip() {
	for used := s.used; s.Next() != nil; s.used = used {
		s.Skip()
	}
}

// Recycle says that no element returned so far is needed any more.
func (s *Scanner) Recycle() { s.used = 0 }

func (s *Scanner) newElement() *Element {
	if s.used == len(s.elements) {
		s.elements = append(s.elements, &Element{})
	}
	e := s.elements[s.used]
	s.used++
	e.Text, e.Children = "", e.Children[:0]
	return e
}
