package format_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"io"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
	"github.com/pcover/pcover/petri/format"
)

// describe writes all that a problem means on one line.
func describe(p *petri.Problem) string {
	short := func(m petri.Marking) string {
		return strings.NewReplacer("(no tokens)", "", "*1,", "", ",", "").Replace(p.Describe(m, "*") + ",")
	}
	parts := []string{"start " + short(p.Init)}
	for _, place := range p.Parametric {
		parts = append(parts, "any "+p.Places[place])
	}
	for _, t := range p.Transitions {
		parts = append(parts, fmt.Sprintf("%s: %s -> %s", t.Name, short(t.Pre), short(t.Post)))
	}
	for _, target := range p.Targets {
		parts = append(parts, "target "+short(target))
	}
	return strings.Join(strings.Fields(strings.ReplaceAll(strings.Join(parts, "; "), " ;", ";")), " ")
}

func pnml(body string) string {
	return `<pnml><net id="n"><page id="g">` + body + `</page></net></pnml>`
}

const pnmlNodes = `<place id="p"><initialMarking><text>2</text></initialMarking></place><place id="q"/><transition id="t"/>`

const lolaNet = "PLACE a, b, A, EF; MARKING; FORMULA "

const jsonNet = `{"targets": [{"b": 4, "é": 1}, {"b": 5}], "init": {"é": 2, "b": 0}, "parametric": ["b"],
	"transitions": [{"name": "t", "pre": {"é": 1}, "post": {"b": 3}}, {"name": "u", "fires": ["x"]}],
	"places": ["é", "b"]}`

const tapaal = `<pnml><shared-place name="buf" initialMarking="2"/><shared-transition name="both"/><constant name="K" value="3"/>
<net id="a" active="true"><place id="x" name="buf" initialMarking="9"/><place id="p" initialMarking="1"/><transition id="both"/>
<arc source="x" target="both" weight="K"/><arc source="both" target="p"/></net>
<net id="off" active="false"><transition id="both" urgent="true"/></net>
<net id="b" active="true"><place id="p"/><place id="got"/><transition id="both"/><transition id="get"/>
<arc source="both" target="p"/><arc source="p" target="get"/><arc source="get" target="got"/></net></pnml>`

func prom(id, delay, priority string) string {
	return `<transition id="` + id + `"><toolspecific tool="StochasticPetriNet"><property key="distributionType">` + delay +
		`</property><property key="priority">` + priority + `</property></toolspecific></transition>`
}

type readCase struct {
	text string
	opts format.Options
	want string
}

func meanings() []readCase {
	none, tina := format.Options{}, "pl a (1) pl b : {the b} tr t a -> b*2"
	target := func(targets ...string) format.Options { return format.Options{Targets: targets} }
	const tinaNet = "start a; t: a -> b*2"
	return []readCase{
		{"vars a b rules a>=2 -> a'=a-1, b'=b+3; init a=2, b=0 target b>=1", none, "start a*2; t1: a*2 -> a b*3; target b"},
		{"vars a b rules a>=1 -> a'=a-2; true -> b'=b+1; a>=1 -> ; init a>=1 target", none, "start a; any a; any b; t1: a*2 ->; t2: -> b; t3: a -> a"},
		{"vars a b rules init a=0, b in [1,3] target a>=1,\nb>=1 a>=2 # é\ninvariants a=1, b=1", none, "start b*3; target a b; target a*2"},
		{"vars a rules init a=0 target a=2", format.Options{EqualsAsAtLeast: true}, "start; target a*2"},
		{"vars a b rules init a>=3, b=1 target a=2", format.Options{Init: "a=1, b>=2", Targets: []string{"b"}}, "start a b*2; any b; target b"},

		{"2 3 # é\n0 0 -> 1 1\n1 1 +> 0 2\n0 0 +> 0 0\n1|2,2", none, "start s0; any l0; t1: s0 l0 -> s1 l1; t2: s1 l1 -> s0 l1 l2; t3: s0 l0 -> s0 l0*2; target s1 l2*2"},
		{"2 3\n", format.Options{Init: "1|0,0/2", Targets: []string{"0|1", "l2>=2"}}, "start s1 l0*2; any l2; target s0 l1; target l2*2"},
		{"2 3\n", format.Options{Init: "0B1U0,2"}, "start s0 l1; any l0; any l2"},
		{"1 1\n", format.Options{Init: "single"}, "start s0 l0"},

		{"PLACE SAFE 1: a; b.c<1>; { é } MARKING a, a: 2; TRANSITION t WEAK FAIR CONSUME a: 0; PRODUCE b.c<1>; /* x */ FORMULA EF (a > 1 AND (b.c<1> >= 1 OR a >= 5))",
			none, "start a*3; t: -> b.c<1>; target a*2 b.c<1>; target a*5"},
		{"PLACE a; MARKING; TRANSITION t CONSUME a: 2; PRODUCE; FORMULA AG (NOT FIREABLE(t) AND a <= 4)", none, "start; t: a*2 ->; target a*2; target a*5"},

		{"# é\nnet n\ntr t : go [0,w[ a*2K {b c}?2 -> c\npl c (1) u -> t\npl c (2)", none, "start c*3; t: a*2000 b c*2 c -> b c*2 c; u: -> c"},
		{tina, target("a+b>=2"), tinaNet + "; target a*2; target a b; target b*2"},
		{tina, target(`"the b">1 | fireable(t)`, "a & b"), tinaNet + "; target b*2; target a; target a b"},
		{tina, target("a+b>=4000000000000"), "start a a + b; t: a -> b*2 a + b; target a + b*4000000000000"},
		{tina + " nt pcover_target 1 {a+b>=999}", format.Options{Init: "a=7"}, "start a*7 a + b*7; t: a -> b*2 a + b; target a + b*999"},

		{pnml(pnmlNodes + `<arc source="p" target="t"/><arc source="p" target="t"><inscription><graphics/><text>2</text></inscription></arc>
			<page id="h"><referencePlace id="r2" ref="r1"/><referencePlace id="r1" ref="q"/><referenceTransition id="u" ref="t"/><arc source="u" target="r2"/></page>
			<toolspecific tool="x"><place id="ghost"/></toolspecific><!-- é -->`), none, "start p*2; t: p*3 -> q"},
		{`<pnml><net><place id="p"><initialMarking><value>Default,1</value></initialMarking><capacity><value>3</value></capacity></place>
			<transition id="t"/><arc source="t" target="p"><inscription><value>Default,2</value></inscription><type value="normal"/></arc></net></pnml>`,
			format.Options{Init: "p=2"}, "start p*2 p.free; t: p.free*2 -> p*2"},
		{pnml(pnmlNodes + `<arc source="p" target="t"/><page id="t"><net id="empty"/></page>`), none, "start p*2; t: p ->"},
		{`<pnml><net id="a"><place id="x"/></net><net id="b">` + pnmlNodes + `<finalmarkings><marking><place idref="q"><text>1</text></place></marking></finalmarkings></net></pnml>`,
			format.Options{Net: "b"}, "start p*2; t: ->"},
		{`<!-- a --flag --><!DOCTYPE pnml [<!ELEMENT pnml ANY>]><x:pnml xmlns:x='u'><net><arc source = 'é&amp;&#x41;' target="t>"><inscription><text>1<!-- -->0<![CDATA[2]]></text></inscription></arc>
			<transition id="t>"><silent>true</silent><Invisible/></transition><place id="é&#38;A"/></net></x:pnml>`, none, "start; t>: é&A*102 ->"},
		{pnml(prom("t", "IMMEDIATE", "2") + prom("u", "IMMEDIATE", "2.0")), none, "start; t: ->; u: ->"},
		{tapaal, none, "start buf*2 a.p; both: buf*3 -> a.p b.p; get: b.p -> got"},
		{tapaal, format.Options{Net: "b", Targets: []string{"b.got"}}, "start buf*2 a.p; both: buf*3 -> a.p b.p; get: b.p -> got; target got"},

		{"vars a x.y$Z[] rules -> x.y$Z[]'=x.y$Z[]+1; init a in[0,1], x.y$Z[]=0", none, "start a; t1: -> x.y$Z[]"},
		{"pl p (1)\ntr t p -> q NET\nPL r (2)", none, "start p r*2; t: p -> q NET"},
		{"-- é\nplace \"a b\" init 2;\nplace c;\ntrans \"t\"~\"go\\n\" in \"a b\" \"a b\"\n out c, c c;place d;trans u;", none, "start a b*2; t: a b*2 -> c*3; u: ->"},
		{"% é\ntransition(go, ['it''s', (b, 2)], []).\ntransition([], [b,b]). /* x */ place(b). place('it''s').\ninit(b). init('it\\'s', 3). cond('(> b 1)').\n" +
			"target(1, [([b,'it''s'],2)]). target([([b],1),([b],4)]).", none, "start it's*3 b; go: it's b*2 ->; t0: -> b*2; target it's*2; target it's b; target b*2; target b*4"},
		{jsonNet, none, "start é*2; any b; t: é -> b*3; u: ->; target é b*4; target b*5"},
		{jsonNet, format.Options{Init: "b=1", Targets: []string{"b>=2"}}, "start é*2 b; t: é -> b*3; u: ->; target b*2"},
		{lolaNet + "REACHABLE (a > 0) AND (b > 0)", none, "start; target a b"},
		{lolaNet + "EXPATH EVENTUALLY (a + -1 > -2 * b + 2 * b)", none, "start; target a*2"},
		{lolaNet + "NOT E F (A > 1 OR a > 0 AND b > 0)", none, "start; target A*2; target a b"},
		{lolaNet + "(ALLPATH ALWAYS NOT EF > 0)", none, "start; target EF"},
		{lolaNet + "IMPOSSIBLE a > 0 -> FALSE -> b > 0", none, "start; target a; target b"},
		{"{\nold\n}" + lolaNet + "NOT INVARIANT a < 1 OR 1 > b", none, "start; target a b"},
		{lolaNet + "AG EF a > 0", format.Options{OptionalTargets: true}, "start"},
		{"vars a rules init a=0 target a>=1 a=2", format.Options{OptionalTargets: true}, "start"},
	}
}

func read(t *testing.T, text string, opts format.Options) (*petri.Problem, error) {
	t.Helper()
	return format.Read(t.Context(), strings.NewReader(text), "in", opts)
}

func zip(text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, _ = io.WriteString(w, text)
	w.Close()
	return out.String()
}

func TestMeaningsInEveryEncoding(t *testing.T) {
	for _, c := range meanings() {
		utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(c.text)
		latin1, _ := charmap.ISO8859_1.NewEncoder().String(c.text)
		for name, text := range map[string]string{
			"plain": c.text, "BOM": "\ufeff" + c.text, "CRLF": strings.ReplaceAll(c.text, "\n", "\r\n"), "CR": strings.ReplaceAll(c.text, "\n", "\r"),
			"UTF-16": utf16, "Latin-1": latin1, "gzip": zip(c.text), "tabs": strings.ReplaceAll(c.text, " ->", "\t->"),
		} {
			if p, err := read(t, text, c.opts); err != nil {
				t.Errorf("%s, %s: %v", c.text, name, err)
			} else if got := describe(p); got != c.want || p.Validate() != nil {
				t.Errorf("%s, %s:\n got %s\nwant %s", c.text, name, got, c.want)
			}
		}
	}
}

func refusals() []readCase {
	none, spec, lola := format.Options{}, "vars x y\nrules\n", "PLACE a, b; MARKING a;\nFORMULA "
	target := func(target string) format.Options { return format.Options{Targets: []string{target}} }
	arc := func(attributes, content string) string {
		return pnml(pnmlNodes + "\n" + `<arc source="p" target="t" ` + attributes + `>` + content + `</arc>`)
	}
	return []readCase{
		{spec + "x = 0 -> y' = y+1;", none, `in:3: a zero test on "x"`},
		{spec + "x >= 1 -> y' = y+x;", none, `in:3: a transfer from "x" to "y"`},
		{spec + "x >= 1 ->\ny' = 0;", none, `in:4: a reset of "y"`},
		{spec + "x >= 1 -> y' = y+1, y' = y+2;", none, "updated twice"},
		{spec + "z >= 1 -> ;", none, `in:3: the variable "z" is not declared`},
		{spec + "x >= 9223372036854775808 -> ;", none, "above the limit"},
		{spec + "x >= 9223372036854775807 -> x' = x+1;", none, "overflows"},
		{spec + "init x=0 target x=1", none, "--equals-as-at-least"},
		{spec + "x >= 1 -> x' = x-1", none, "found the end of the file"},
		{"vars " + strings.Repeat("a", 5000), none, "limit of 4096"},
		{"2 2\n0 0 ~> 1 1", none, "in:2: a transfer"},
		{"2 2\n0 0 -> 1 1 0 ~> 1", none, "in:2: a transfer"},
		{"2 2\n0 2 -> 1 1", none, "in:2: there is no local state 2"},
		{"4000000000 4000000000\n", none, "in:1: the header declares more than the limit"},
		{lola + "EF a = 1", none, "reachability"},
		{lola + "EF a <= 1", none, "in:2: \"a <= 1\": it is not upward closed"},
		{lola + "EF a >= b", none, "not upward closed"},
		{lola + "EF DEADLOCK", none, "not upward closed"},
		{lola + "AG EF a > 0", none, "temporal operator"},
		{lola + "EF (a>=1)", none, "needs spaces"},
		{lola + strings.Repeat("(", 100_000), none, "nested deeper"},
		{lola + "EF (a > 0) AND (b > 0)", none, "to the first operand alone"},
		{lola + "AG a < 1 OR b < 1", none, "to the first operand alone"},
		{lola + "(EF a > 0) AND b > 0", none, "in:2: the temporal operator EF"},
		{lola + "a > 0 AND REACHABLE b > 0", none, "the temporal operator REACHABLE"},
		{lola + "E (a > 0 U b > 0)", none, "the temporal operator U"},
		{lola + "EF (a < 1 -> b < 1 -> a > 1)", none, "not upward closed"},
		{lola + "EF (" + strings.Repeat("a < 1 -> ", 1000) + "a > 0)", none, "nested deeper"},
		{lola + "EF a >= oo", none, "pcover bound"},
		{lola + "EF a > 0 : EF b > 0", none, "a second formula"},
		{"place a;\nplace a;", none, `in:2: the place "a" is declared twice`},
		{"place a;\nplace a;", none, "in:2: the place \"a\" is declared twice"},
		{"place \"a;\n", none, "in:1: a name in quotes is not closed"},
		{"place(a).\ntransition(t, [a], [b]).", none, `in:2: the place "b" is not declared`},
		{"place(a). init(a).\ninit(a, 2).", none, "in:2: the place \"a\" is given a start twice"},
		{"place(a).\ninhibitor(a, t).", none, "in:2: expected place, transition"},
		{pnml(prom("t", "IMMEDIATE", "2") + prom("u", "IMMEDIATE", "1")), none, "priorities"},
		{pnml(prom("t", "IMMEDIATE", "1") + prom("u", "EXPONENTIAL", "1")), none, "priorities"},
		{pnml(prom("t", "DETERMINISTIC", "0")), none, "DETERMINISTIC delay"},
		{arc("", `<toolspecific tool="x"><arctype><text>inhibitor</text></arctype></toolspecific>`), none, "the inhibitor arc"},
		{arc(`source="q"`, ""), none, "the attribute source twice"},
		{arc("", "<name>a & b</name>"), none, "in:2: malformed XML"},
		{arc("", "<name></nome>"), none, "<name> is closed by </nome>"},
		{arc("", "<mystery/>"), none, "the unknown label <mystery>"},
		{pnml("<place/>"), none, "a <place> has no id"},
		{"<pnml><net>", none, "the file ends inside <net>"},
		{tapaal, format.Options{Net: "off"}, "switched off"},
		{strings.Replace(tapaal, `name="both"/>`, `name="both" urgent="true"/>`, 1), none, "urgent"},
		{`{"version": 1,` + "\n" + `"tools": []}`, none, `in:2: unknown field "tools"`},
		{`{"places": ["a"],` + "\n" + `"transitions": [`, none, "in:2: not JSON"},
		{"|0|\n|\nf 0 1", none, "GreatSPN's .net"},
		{"<project name='x'/>", none, "a GreatSPN project"},
		{"PEP\nPetriBox\n", none, "PEP's format"},
		{"// made by apt\n.name \"n\"\n.type LPN", none, "APT's format"},
		{"version https://git-lfs.github.com/spec/v1\noid sha256:0", none, "a Git LFS pointer"},
		{lola + "EF (" + strings.Repeat("a + b >= 999 OR ", 200) + "a > 0)", none, "more large sums than the limit"},
		{"2 2\n0|1\n1|1", none, "in:3: a second target"},
		{arc(`inhibitor="true"`, ""), none, "in:2: the inhibitor arc"},
		{arc("", `<inscription><structure><numberconstant value="2"/></structure></inscription>`), none, "holds <structure>"},
		{pnml(`<place id="p"><initialMarking><token><value>3</value></token></initialMarking></place>`), none, "holds <token>"},
		{pnml(pnmlNodes + `<group><arc source="p" target="t"/></group>`), none, "unknown element <group>"},
		{pnml(pnmlNodes + `<inhibitor source="p" target="t"/>`), none, "unknown element <inhibitor>"},
		{"pl a\ntr t a?-1 -> b", none, "in:2: an inhibitor arc"},
		{"tr t [1,2] a -> b", none, "in:1: the time interval"},
		{"tr t\ntr u\npr t > u", none, "in:3: priorities"},
		{"# nothing", format.Options{Format: "net"}, "expected a declaration"},
		{"pl critical", target("critcal>=1"), `did you mean "critical"?`},
		{"pl a : x pl b : x", target("x"), `2 places are labelled "x"`},
		{"pl a pl b", target("a+b>=99999999999999999999"), "above the limit"},
		{arc(`type="inhibitor"`, ""), none, "in:2: the inhibitor arc"},
		{arc("", `<type value="inhibitor"/>`), none, "in:2: the inhibitor arc"},
		{arc("", `<arctype><text>reset</text></arctype>`), none, "in:2: the reset arc"},
		{arc("", `<hlinscription/>`), none, "in:2: colours"},
		{arc("", `<inscription><value>Default,1,Red,1</value></inscription>`), none, "token colours"},
		{pnml(pnmlNodes + `<inhibitorArc source="p" target="t"/>`), none, "inhibitor"},
		{pnml(pnmlNodes + `<transportArc source="p" target="q"/>`), none, "transport"},
		{pnml(pnmlNodes + `<transition id="u"><priority><value>2</value></priority></transition>`), none, "priorities"},
		{pnml(pnmlNodes + `<referencePlace id="a" ref="b"/><referencePlace id="b" ref="a"/><arc source="a" target="t"/>`), none, "cycle"},
		{pnml(`<place id="p" capacity="1"/>`), format.Options{Init: "p>=0"}, "above its capacity"},
		{`<pnml><net id="a"/><net id="b"/></pnml>`, none, "--net"},
		{`<!DOCTYPE a [<!ENTITY x "y"><!ENTITY z "&x;&x;">]><pnml>&z;</pnml>`, none, "entity"},
		{"<pnml>" + strings.Repeat("<a>", 100_000), none, "nested deeper"},
		{zip("vars " + strings.Repeat(" ", 40<<20)), none, "expands by more than"},
		{"", none, "this is not a"},
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	for _, c := range refusals() {
		if _, err := read(t, c.text, c.opts); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.200q: %v; want %s", c.text, err, c.want)
		}
	}
}

func TestWhatCouldSurpriseIsNoted(t *testing.T) {
	hidden := pnml(`<place id="p1"/><place id="p2"><name><text>p1</text></name></place>`)
	for _, c := range []readCase{
		{hidden, format.Options{Targets: []string{"p1"}}, `"p1" is taken as the id of a place. It is also the name of the place with the id "p2"`},
		{hidden, format.Options{Init: "p1=1"}, `with the id "p2"`},
		{hidden, format.Options{Targets: []string{"p2"}}, ""},
		{"PLACE a, b; MARKING {one} a:1, {two} b;", format.Options{}, `in:1: as in LoLA, a comment reaches to the last "}" of its line, so it swallows "a:1"`},
		{"PLACE a; {one} {two}\nMARKING; {three {x} y}", format.Options{}, ""},
		{"tr t p -> q\nplace r", format.Options{}, `in:2: "place" is no keyword`},
		{"tr t p -> q\n  r {PL}", format.Options{}, ""},
		{"tr t p -> q PL r", format.Options{}, "PL is taken as a name"},
		{pnml(`<transition id="t"><silent/></transition><transition id="u"><silent/></transition>`), format.Options{}, "<silent> is skipped"},
		{"vars a rules -> ; -> ; init a=0", format.Options{}, "no guard"},
		{lolaNet + "AG EF a > 0", format.Options{OptionalTargets: true}, "the target is left out"},
	} {
		var notes []string
		c.opts.Note = func(note string) { notes = append(notes, note) }
		if _, err := read(t, c.text, c.opts); err != nil || len(notes) != min(1, len(c.want)) || !strings.Contains(fmt.Sprint(notes), c.want) {
			t.Errorf("%s: %v, %q; want %q", c.text, err, notes, c.want)
		}
	}
}

func TestAStrayByteSpoilsNoName(t *testing.T) {
	if p, err := read(t, "# \xe9 is Latin-1\npl aé", format.Options{}); err != nil || p.Places[0] != "aé" {
		t.Errorf("%v, %v", p, err)
	}
}

func TestCompanionsAreFound(t *testing.T) {
	for _, files := range [][4]string{
		{"a.tts", "1 2", "a.prop", "0|1"}, {"a.tts", "1 2", "a.tts.prop", "0|1"}, {"a.tts.gz", zip("1 2"), "a.prop", "0|1"},
		{"a.lola", "PLACE s0, l1; MARKING;", "a.formula", "EF (s0 > 0 AND l1 > 0)"},
	} {
		dir := t.TempDir()
		testenv.Write(t, dir, files[2], files[3])
		p, err := format.ReadFile(t.Context(), testenv.Write(t, dir, files[0], files[1]), format.Options{})
		if err != nil || !strings.HasSuffix(describe(p), "target s0 l1") {
			t.Errorf("%s: %v", files[2], err)
		}
	}
}

// fuzz seeds one reader with every case. Whatever it accepts must be well formed.
func fuzz(f *testing.F, name string) {
	f.Helper()
	for _, c := range append(meanings(), refusals()...) {
		if len(c.text) < 1000 {
			f.Add(c.text, strings.Join(c.opts.Targets, "|"), c.opts.Init)
		}
	}
	f.Fuzz(func(t *testing.T, text, target, init string) {
		opts := format.Options{Format: name, Init: init}
		if target != "" && !strings.Contains(target, "/") { // For .tts it could name a file.
			opts.Targets = []string{target}
		}
		if p, err := read(t, text, opts); err == nil {
			if err := p.Validate(); err != nil {
				t.Fatal(err)
			}
		}
	})
}

func FuzzSpec(f *testing.F) { fuzz(f, "spec") }
func FuzzTTS(f *testing.F)  { fuzz(f, "tts") }
func FuzzPNML(f *testing.F) { fuzz(f, "pnml") }
func FuzzLoLA(f *testing.F) { fuzz(f, "lola") }
func FuzzTina(f *testing.F) { fuzz(f, "net") }

func FuzzTPN(f *testing.F)    { fuzz(f, "tpn") }
func FuzzProlog(f *testing.F) { fuzz(f, "pl") }
func FuzzJSON(f *testing.F)   { fuzz(f, "json") }

func FuzzProperties(f *testing.F) {
	encoding, _ := format.Encode(testenv.Net(f, testenv.PaperNet, "p1, p2 | p3"), "pnml")
	f.Add(string(encoding.Companion))
	f.Add(`<property-set><property><id>a</id><formula><place-bound><place>p1</place></place-bound></formula></property>
		<property><id>b</id><formula><all-paths><globally><negation><is-fireable><transition>t1</transition></is-fireable></negation></globally></all-paths></formula></property></property-set>`)
	dir := f.TempDir()
	f.Fuzz(func(t *testing.T, text string) {
		p := testenv.Net(t, testenv.PaperNet)
		properties, err := format.ReadProperties(t.Context(), testenv.Write(t, dir, "p.xml", text), p)
		for i := 0; i < len(properties) && err == nil; i++ {
			if q, err := properties[i].Question(t.Context()); err == nil && q.Validate() != nil || p.ValidateMarking(properties[i].Sum) != nil {
				t.Fatalf("%+v is malformed", properties[i])
			}
		}
	})
}

// The size 1x is that of the largest nets of the paper.
func BenchmarkRead(b *testing.B) {
	for _, name := range []string{"spec", "pnml", "lola", "net"} {
		for _, scale := range []int{1, 10} {
			b.Run(fmt.Sprintf("%s/%dx", name, scale), func(b *testing.B) {
				p, places := &petri.Problem{Targets: []petri.Marking{petri.Dense(1)}}, 750*scale
				for i := range places {
					p.Places = append(p.Places, fmt.Sprint("ch1_PENDING_q", i))
				}
				for i := range 27_000 * scale {
					token := func(k int) petri.Entry { return petri.Entry{Place: (i*k + k) % places, Tokens: 1} }
					pre, _ := petri.NewMarking(token(1), token(7), token(31))
					post, _ := petri.NewMarking(token(3), token(11))
					p.Transitions = append(p.Transitions, petri.Transition{Name: fmt.Sprint("t", i+1), Pre: pre, Post: post})
				}
				encoding, _ := format.Encode(p, name)
				b.SetBytes(int64(len(encoding.Net)))
				b.ReportAllocs()
				for b.Loop() {
					if _, err := format.Read(b.Context(), bytes.NewReader(encoding.Net), "in", format.Options{}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
