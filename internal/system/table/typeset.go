package table

import (
	"fmt"
	"strings"
	"unicode"
)

// A Name is something that each medium spells its own way, such as is, I_S and $I_S$.
type Name struct {
	ID    string // for CSV, which programs read
	Plain string // for a terminal and Markdown
	Drawn string // for images and the page; "_{S}" is a subscript
	TeX   string // taken as it is
}

// These bytes set off a Name inside a string. UTF-8 never has them, so no name of
// a user's can pass for one.
const nameEdge, nameField = "\xff", "\xfe"

// String returns the name in a form that can be part of any title, cell or note.
func (n Name) String() string {
	return nameEdge + strings.Join([]string{n.ID, n.Plain, n.Drawn, n.TeX}, nameField) + nameEdge
}

// Renamed returns s with another ID, so that a heading can be reworded in print only.
func Renamed(s, id string) string {
	drawn := spell(s, unchanged, func(n Name) string { return n.Drawn })
	return Name{id, Printable(s), drawn, LaTeX(s)}.String()
}

// Count returns a number for a sentence, followed by a noun unless that is "". The noun
// gets its plural.
func Count[N int | int64](n N, noun string) string {
	digits := fmt.Sprint(n)
	if len(digits) > 4 {
		digits = Name{digits, digits, digits, inThrees(digits)}.String()
	}
	switch {
	case noun == "":
		return digits
	case n == 1:
		return digits + " " + noun
	case strings.HasSuffix(noun, "ch"):
		return digits + " " + noun + "es"
	}
	return digits + " " + noun + "s"
}

// inThrees groups digits for LaTeX.
func inThrees(digits string) string {
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + `\,` + digits[i:]
	}
	return digits
}

// Parts calls text for the ordinary parts of s, and name for the others, in order.
func Parts(s string, text func(string), name func(Name)) {
	for i, part := range strings.Split(s, nameEdge) {
		if f := strings.Split(part, nameField); i%2 == 1 && len(f) == 4 {
			name(Name{f[0], f[1], f[2], f[3]})
		} else if part != "" {
			text(part)
		}
	}
}

func spell(s string, text func(string) string, name func(Name) string) string {
	if !strings.Contains(s, nameField) {
		return text(s)
	}
	var out strings.Builder
	Parts(s, func(part string) { out.WriteString(text(part)) }, func(n Name) { out.WriteString(name(n)) })
	return out.String()
}

func unchanged(s string) string { return s }

// ID returns s with each Name as its ID.
func ID(s string) string { return spell(s, unchanged, func(n Name) string { return n.ID }) }

// Printable returns s as plain text, without what would break a line or steer a terminal.
func Printable(s string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return '\ufffd'
		}
		return r
	}, spell(s, unchanged, func(n Name) string { return n.Plain }))
}

// A Span is a stretch of text on the line, or below it.
type Span struct {
	Text      string
	Subscript bool
}

// Spans returns s as it is drawn.
func Spans(s string) []Span {
	var spans []Span
	add := func(text string, subscript bool) {
		if text != "" {
			spans = append(spans, Span{Printable(text), subscript})
		}
	}
	Parts(s, func(text string) { add(text, false) }, func(n Name) {
		for rest := n.Drawn; rest != ""; {
			var before, below string
			before, rest, _ = strings.Cut(rest, "_{")
			below, rest, _ = strings.Cut(rest, "}")
			add(before, false)
			add(below, true)
		}
	})
	return spans
}

// Markdown escapes s for a cell or a paragraph.
func Markdown(s string) string {
	var out strings.Builder
	for _, r := range Printable(s) {
		if strings.ContainsRune("\\`*_[]<>|&$~", r) {
			out.WriteByte('\\')
		}
		out.WriteRune(r)
	}
	return out.String()
}

// LaTeX escapes s for pdflatex, whatever the font encoding.
func LaTeX(s string) string { return spell(s, escapeTeX, func(n Name) string { return n.TeX }) }

// BreakableLaTeX is LaTeX for a paragraph. A line may break within a long path.
func BreakableLaTeX(s string) string {
	return spell(s, func(text string) string {
		var out strings.Builder
		run := 0
		for i, r := range text {
			escaped := escapeTeX(string(r))
			if unit := r == ' ' && i > 0 && unicode.IsDigit(rune(text[i-1])) && isUnit(text[i+1:]); unit {
				escaped = "~"
			}
			if strings.Contains(escaped, "U+") && run > 0 {
				out.WriteString(`\allowbreak{}`)
			}
			out.WriteString(escaped)
			switch run++; {
			case r == ' ':
				run = 0
			case run > 2 && strings.ContainsRune("/_,", r) || strings.Contains(escaped, "U+"):
				out.WriteString(`\allowbreak{}`)
				run = 0
			case run >= 14:
				out.WriteString(`\penalty900{}`)
				run = 7
			}
		}
		return out.String()
	}, func(n Name) string { return n.TeX })
}

func isUnit(s string) bool {
	return s == "s" || len(s) > 1 && s[0] == 's' && strings.ContainsAny(s[1:2], " .,")
}

func escapeTeX(s string) string {
	const accented = "àáâãäåæçèéêëìíîïñòóôõöøùúûüýÿßÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝ–…"
	var out strings.Builder
	for _, r := range s {
		switch {
		case strings.ContainsRune("_%&#$", r):
			out.WriteString(`\` + string(r))
		case strings.ContainsRune("\\{}\"^~`", r):
			fmt.Fprintf(&out, `{\ttfamily\char%d}`, r)
		case r == 'µ' || r == '†': // In text, some set-ups have them only as bitmaps.
			out.WriteString(map[rune]string{'µ': `\ensuremath{\mu}`, '†': `\ensuremath{{}^\dagger}`}[r])
		case strings.ContainsRune("<>|", r):
			fmt.Fprintf(&out, `\ensuremath{%c}`, r)
		case strings.ContainsRune("[]*-", r): // not an argument of \\, and no ligature
			fmt.Fprintf(&out, `{%c}`, r)
		case r >= ' ' && r <= '~' || strings.ContainsRune(accented, r):
			out.WriteRune(r)
		default:
			fmt.Fprintf(&out, `\ensuremath{\langle}U+%04X\ensuremath{\rangle}`, r)
		}
	}
	return out.String()
}

// Ems estimates how wide s is in print. It errs on the wide side of Computer Modern.
func Ems(s string) float64 {
	ems := 0.0
	for _, span := range Spans(s) {
		for _, r := range span.Text {
			switch {
			case strings.ContainsRune(" .,:;'()[]-ijltfrI", r):
				ems += 0.35
			case strings.ContainsRune("mwMW%<>=+@&#", r):
				ems += 0.87
			case r > 0xff && !strings.ContainsRune("–†…∩", r): // It is spelled out.
				ems += 4.5
			case unicode.IsUpper(r):
				ems += 0.76
			default:
				ems += 0.53
			}
		}
	}
	return ems
}

// halves splits a heading into two lines that are as even as can be.
func halves(heading string) (first, rest string) {
	first = heading
	inName := false
	for i := range len(heading) {
		if inName = inName != (heading[i] == nameEdge[0]); heading[i] != ' ' || inName {
			continue
		}
		if a, b := heading[:i], heading[i+1:]; max(Ems(a), Ems(b)) < max(Ems(first), Ems(rest)) {
			first, rest = a, b
		}
	}
	return first, rest
}
