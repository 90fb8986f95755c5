package table

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
)

// LaTeX returns the text for pdflatex, whatever the font encoding.
func (t Text) LaTeX() string { return t.spell(escapeTeX, texOf) }

// BreakableLaTeX is LaTeX for a paragraph. A line may break within a long path.
func (t Text) BreakableLaTeX() string { return t.spell(breakableTeX, texOf) }

func texOf(s Spelled) string { return s.TeX }

func breakableTeX(text string) string {
	var out strings.Builder
	run := 0 // characters since the line could last break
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
}

// inThrees groups digits.
func inThrees(digits, separator string) string {
	for i := len(digits) - 3; i > 0; i -= 3 {
		digits = digits[:i] + separator + digits[i:]
	}
	return digits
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

// Ems estimates how wide the text is in print. It errs on the wide side of Computer Modern.
func (t Text) Ems() float64 {
	ems := 0.0
	for _, span := range t.Spans() {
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

// halves splits a heading at a space, into two lines that are as even as can be.
func halves(heading Text) (first, rest Text) {
	first = heading
	for k, part := range heading {
		for i, r := range part.ID {
			if r != ' ' || !part.isOrdinary() {
				continue
			}
			before := slices.Concat(heading[:k], Words(part.ID[:i]))
			after := slices.Concat(Words(part.ID[i+1:]), heading[k+1:])
			if max(before.Ems(), after.Ems()) < max(first.Ems(), rest.Ems()) {
				first, rest = before, after
			}
		}
	}
	return first, rest
}
