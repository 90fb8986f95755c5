package xmltree

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"golang.org/x/text/encoding"

	"github.com/pcover/pcover/internal/nets/sizes"
	"github.com/pcover/pcover/internal/system/text"
	"github.com/pcover/pcover/petri/format/internal/input"
)

const maxAttributes = 200

// A Scanner goes through a document. After a failure every element is at its end, so
// a caller needs to test only once, with Finish.
type Scanner struct {
	src *input.Source
	r   io.Reader
	err error

	// rest is what has been read and not scanned. It is a string, so that names and
	// values can be cut from it without a copy.
	rest    string
	scratch []byte
	eof     bool
	line    int
	// afterLine is the length of rest from its first line break on, or 0.
	afterLine int
	plain     bool // rest is ASCII, and has no reference and no "\r"

	declared string            // the encoding
	decoder  *encoding.Decoder // nil while the text is UTF-8
	sawUTF8  bool

	open     []string // names, with their prefixes
	closed   bool     // the last of them ended in "/>"
	roots    int
	names    []string // of the attributes of a tag, with their prefixes
	elements []*Element
	used     int
}

// NewScanner starts before the root element.
func NewScanner(src *input.Source, r io.Reader) *Scanner {
	return &Scanner{src: src, r: r, line: 1}
}

// Fail ends the scan, unless err is nil or it has failed before.
func (s *Scanner) Fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

func (s *Scanner) malformed(format string, args ...any) {
	s.Fail(s.src.Errorf(s.line, "malformed XML: %s", fmt.Sprintf(format, args...)))
}

// Finish is called after the root element. It returns the first failure.
func (s *Scanner) Finish() error {
	s.Next()
	if s.roots != 1 {
		s.Fail(s.src.Errorf(0, "this is not XML with one root element"))
	}
	return s.err
}

// more reads on. It at least doubles rest, so a long token is scanned in linear time.
func (s *Scanner) more() bool {
	if s.eof || s.err != nil {
		return false
	}
	size := len(s.rest) + max(len(s.rest), text.BufferSize)
	s.scratch = append(slices.Grow(s.scratch[:0], size), s.rest...)
	n, err := io.ReadFull(s.r, s.scratch[len(s.rest):size])
	// A cut gzip stream ends in io.ErrUnexpectedEOF too, and then lacks an end tag.
	s.eof = err != nil
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, io.ErrUnexpectedEOF) {
		s.Fail(s.src.Errorf(0, "%w", err))
	}
	s.rest = string(s.scratch[:len(s.rest)+n])
	s.findBreak(s.rest)
	s.chooseEncoding()
	return n > 0
}

func (s *Scanner) findBreak(tail string) {
	s.afterLine = 0
	if n := strings.IndexByte(tail, '\n'); n >= 0 {
		s.afterLine = len(tail) - n
	}
}

func (s *Scanner) advance(n int) {
	for len(s.rest)-n < s.afterLine {
		s.line++
		s.findBreak(s.rest[len(s.rest)-s.afterLine+1:])
	}
	s.rest = s.rest[n:]
}

// between takes a construct that is opened and closed, and returns what is inside.
func (s *Scanner) between(opening, closing string) string {
	for {
		if n := strings.Index(s.rest[len(opening):], closing); n >= 0 {
			inside := s.rest[len(opening):][:n]
			s.advance(len(opening) + n + len(closing))
			return inside
		}
		if !s.more() {
			s.malformed("%q is not closed", opening)
			return ""
		}
	}
}

// token returns some text, or a child, or the end of the open element.
func (s *Scanner) token() (piece string, child *Element, ended bool) {
	if s.closed {
		s.closed, s.open = false, s.open[:len(s.open)-1]
		return "", nil, true
	}
	for more := true; more && len(s.rest) < len("<![CDATA["); {
		more = s.more()
	}
	switch {
	case s.err != nil:
		return "", nil, true
	case s.rest == "":
		if len(s.open) > 0 {
			s.malformed("the file ends inside <%.80s>", s.open[len(s.open)-1])
		}
		return "", nil, true
	case s.rest[0] != '<':
		return s.characters(), nil, false
	case len(s.rest) == 1:
		s.malformed("the file ends inside a tag")
	case s.rest[1] == '/':
		s.endTag()
		return "", nil, true
	case s.rest[1] == '?':
		s.between("<?", "?>")
	case s.rest[1] == '!':
		piece = s.special()
	default:
		child = s.startTag()
	}
	return piece, child, false
}

func (s *Scanner) characters() string {
	n := strings.IndexByte(s.rest, '<')
	for n < 0 && s.more() {
		n = strings.IndexByte(s.rest, '<')
	}
	if n < 0 {
		n = len(s.rest)
	}
	piece := s.unescape(s.rest[:n])
	s.advance(n)
	return piece
}

// special takes a comment, a section of plain text, or a part of a document type.
func (s *Scanner) special() string {
	switch line := s.line; {
	case strings.HasPrefix(s.rest, "<!--"):
		if strings.Contains(s.between("<!--", "-->"), "--") {
			s.src.NoteOnce(line, `a comment holds "--", which XML forbids; it is skipped all the same`)
		}
	case strings.HasPrefix(s.rest, "<![CDATA["):
		return s.decode(s.between("<![CDATA[", "]]>"))
	case strings.Contains(s.between("<", ">"), "!ENTITY"):
		s.Fail(s.src.Errorf(line, "XML entity declarations are refused, since they can expand without limit"))
	}
	return ""
}

func (s *Scanner) endTag() {
	top := len(s.open) - 1
	if top >= 0 { // The usual case needs no search.
		if after, found := strings.CutPrefix(s.rest[2:], s.open[top]); found && after != "" && after[0] == '>' {
			s.advance(len(s.rest) - len(after) + 1)
			s.open = s.open[:top]
			return
		}
	}
	switch name := strings.TrimSpace(s.between("</", ">")); {
	case top < 0:
		s.malformed("</%.80s> closes nothing", name)
	case s.open[top] != name:
		s.malformed("<%.80s> is closed by </%.80s>", s.open[top], name)
	default:
		s.open = s.open[:top]
	}
}

func (s *Scanner) startTag() *Element {
	e := s.newElement()
	name, size := s.parseTag(e)
	for size == 0 && s.more() {
		name, size = s.parseTag(e)
	}
	if size == 0 {
		s.malformed("the file ends inside a tag")
	} else if len(s.open) >= sizes.MaxNesting {
		s.Fail(s.src.Errorf(s.line, "elements are nested deeper than the limit of %d", sizes.MaxNesting))
	}
	if s.err != nil {
		return nil
	}
	if len(s.open) == 0 {
		s.roots++
	}
	e.Name, e.Line = local(name), s.line
	s.open, s.closed = append(s.open, name), s.rest[size-2] == '/'
	s.advance(size)
	return e
}

// parseTag sets the attributes of e. The size is 0 if the tag is cut short or malformed.
func (s *Scanner) parseTag(e *Element) (name string, size int) {
	name, rest := cutName(s.rest[1:])
	if name == "" && rest != "" {
		s.malformed(`a name must follow "<"`)
		return "", 0
	}
	e.Attrs, s.names = e.Attrs[:0], s.names[:0]
	for {
		switch rest = skipSpace(rest); {
		case strings.HasPrefix(rest, ">"):
			return name, len(s.rest) - len(rest) + 1
		case strings.HasPrefix(rest, "/>"):
			return name, len(s.rest) - len(rest) + 2
		}
		key, after := cutName(rest)
		after, hasValue := strings.CutPrefix(skipSpace(after), "=")
		switch after = skipSpace(after); {
		case len(after) < 2:
			return "", 0
		case key == "" || !hasValue || after[0] != '"' && after[0] != '\'':
			s.malformed(`expected name="value" in <%.80s>`, name)
		case slices.Contains(s.names, key):
			s.malformed("<%.80s> has the attribute %.80s twice", name, key)
		case len(s.names) == maxAttributes:
			s.malformed("<%.80s> has more attributes than the limit of %d", name, maxAttributes)
		}
		n := strings.IndexByte(after[1:], after[0])
		if n < 0 || s.err != nil {
			return "", 0
		}
		e.Attrs, s.names, rest = append(e.Attrs, Attr{local(key), s.unescape(after[1 : 1+n])}), append(s.names, key), after[n+2:]
	}
}

func cutName(s string) (name, rest string) {
	for i := range len(s) {
		if c := s[i]; c < '-' || c == '/' || c > ':' && c < 'A' {
			return s[:i], s[i:]
		}
	}
	return s, ""
}

func skipSpace(s string) string {
	for s != "" && s[0] <= ' ' {
		s = s[1:]
	}
	return s
}

func local(name string) string {
	for i := range len(name) {
		if name[i] == ':' {
			return name[i+1:]
		}
	}
	return name
}
