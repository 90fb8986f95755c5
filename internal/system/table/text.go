package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// A Text is a title, a cell or a note. It is made of parts, because some names are spelled in each
// medium's own way: the state inequation is "is" in CSV, and $I_S$ in LaTeX. The nil Text is empty.
type Text []Spelled

// Spelled is one part of a Text. If it has only an ID, it is ordinary words, which each medium escapes.
type Spelled struct {
	ID    string // for CSV, which programs read
	Plain string // for a terminal and Markdown
	Drawn string // for images and the page; "_{S}" is a subscript
	TeX   string // taken as it is
}

// Text returns the text that is only this part.
func (s Spelled) Text() Text { return Text{s} }

func (s Spelled) isOrdinary() bool { return s == Spelled{ID: s.ID} }

// Words returns ordinary words, such as a user's name for something. They stay text in every medium.
func Words(s string) Text {
	if s == "" {
		return nil
	}
	return Text{{ID: s}}
}

// Reworded returns words that people see, where CSV keeps the ID that scripts know.
func Reworded(id string, shown Text) Text {
	var drawn strings.Builder
	for _, part := range shown {
		if part.isOrdinary() {
			drawn.WriteString(part.ID)
		} else {
			drawn.WriteString(part.Drawn)
		}
	}
	return Spelled{ID: id, Plain: shown.String(), Drawn: drawn.String(), TeX: shown.LaTeX()}.Text()
}

// Textf is fmt.Sprintf for a Text. An argument that is a Text keeps its spellings. Each verb takes
// the next argument, so there are no indexes such as %[1]s.
func Textf(format string, args ...any) Text {
	var text Text
	for {
		words, rest, found := strings.Cut(format, "%")
		text = text.Then(Words(words))
		if !found {
			return text
		}
		end := len(rest) - len(strings.TrimLeft(rest, "#.0123456789")) + 1
		verb := "%" + rest[:end]
		format = rest[end:]
		if verb == "%%" {
			text = text.Then(Words("%"))
			continue
		}
		part, isText := args[0].(Text)
		if !isText {
			part = Words(fmt.Sprintf(verb, args[0]))
		}
		text = text.Then(part)
		args = args[1:]
	}
}

// Then returns the text followed by another.
func (t Text) Then(next Text) Text {
	joined := slices.Clone(t)
	for _, part := range next {
		// Ordinary words are kept in one part, so that LaTeX can tie a number to its unit.
		if last := len(joined) - 1; last >= 0 && joined[last].isOrdinary() && part.isOrdinary() {
			joined[last].ID += part.ID
		} else {
			joined = append(joined, part)
		}
	}
	return joined
}

// Join puts the separator between the texts that are not empty.
func Join(separator string, texts ...Text) Text {
	var joined Text
	for _, text := range texts {
		if len(joined) > 0 && len(text) > 0 {
			joined = joined.Then(Words(separator))
		}
		joined = joined.Then(text)
	}
	return joined
}

// Count returns a number for a sentence, followed by a noun unless that is "". The noun
// gets its plural.
func Count[N int | int64](n N, noun string) Text {
	digits := fmt.Sprint(n)
	number := Words(digits)
	if len(digits) > 4 {
		number = Spelled{ID: digits, Plain: digits, Drawn: inThrees(digits, ","), TeX: inThrees(digits, `\,`)}.Text()
	}
	switch {
	case noun == "":
		return number
	case n == 1:
	case strings.HasSuffix(noun, "ch"):
		noun += "es"
	case strings.HasSuffix(noun, "ly"):
		noun = strings.TrimSuffix(noun, "y") + "ies"
	default:
		noun += "s"
	}
	return number.Then(Words(" " + noun))
}

// spell writes the ordinary parts by one function, and the others by another.
func (t Text) spell(ordinary func(string) string, special func(Spelled) string) string {
	var out strings.Builder
	for _, part := range t {
		if part.isOrdinary() {
			out.WriteString(ordinary(part.ID))
		} else {
			out.WriteString(special(part))
		}
	}
	return out.String()
}

// ID returns the text as CSV has it.
func (t Text) ID() string {
	var out strings.Builder
	for _, part := range t {
		out.WriteString(part.ID)
	}
	return out.String()
}

// String returns the text as a terminal shows it.
func (t Text) String() string {
	return t.spell(Printable, func(s Spelled) string { return Printable(s.Plain) })
}

// Spoken returns the text for a sentence. Every medium then has a name as it is drawn, since
// "I_S prunes more" reads well, and "is prunes more" does not.
func (t Text) Spoken() Text {
	spoken := slices.Clone(t)
	for i, part := range spoken {
		if part.isOrdinary() {
			continue
		}
		var words strings.Builder
		for _, span := range part.Text().Spans() {
			if span.Subscript {
				words.WriteString("_")
			}
			words.WriteString(span.Text)
		}
		spoken[i].ID, spoken[i].Plain = words.String(), words.String()
	}
	return spoken
}

// Printable returns s without what would break a line or steer a terminal.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return '\ufffd'
		}
		return r
	}, s)
}

// Markdown returns the text for a cell or a paragraph.
func (t Text) Markdown() string {
	var out strings.Builder
	for _, r := range t.String() {
		if strings.ContainsRune("\\`*_[]<>|&$~", r) {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}

// A Span is a stretch of text on the line, or below it.
type Span struct {
	Text      string
	Subscript bool
}

// Spans returns the text as it is drawn.
func (t Text) Spans() []Span {
	var spans []Span
	add := func(text string, subscript bool) {
		if text != "" {
			spans = append(spans, Span{Printable(text), subscript})
		}
	}
	for _, part := range t {
		if part.isOrdinary() {
			add(part.ID, false)
		}
		for rest := part.Drawn; rest != ""; {
			var before, below string
			before, rest, _ = strings.Cut(rest, "_{")
			below, rest, _ = strings.Cut(rest, "}")
			add(before, false)
			add(below, true)
		}
	}
	return spans
}
