package netjson_test

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/pcover/pcover/internal/nets/netjson"
	"github.com/pcover/pcover/internal/testkit/testenv"
	"github.com/pcover/pcover/petri"
)

func TestEncodingIsThatOfTheProtocol(t *testing.T) {
	p := testenv.Net(t, "vars a b rules a>=1 -> a'=a-1, b'=b+2; init a>=1, b=0 target b>=3")
	const net = `{"version":1,"places":["a","b"],"transitions":[{"name":"t1","pre":{"a":1},"post":{"b":2}}],"init":{"a":1},"parametric":["a"]`
	for _, c := range []struct {
		name string
		got  []byte
		want string
	}{
		{"with targets", netjson.Encode(p), net + `,"targets":[{"b":3}]}`},
		{"without targets", netjson.EncodeWithoutTargets(p), net + "}"},
		{"empty", netjson.Encode(&petri.Problem{}), `{"version":1,"places":[],"transitions":[],"init":{},"parametric":[],"targets":[]}`},
	} {
		if string(c.got) != c.want+"\n" {
			t.Errorf("%s:\n got %s\nwant %s", c.name, c.got, c.want)
		}
	}
}

func TestFiresTellsAMissingListFromAnEmptyOne(t *testing.T) {
	net, err := netjson.Decode(t.Context(), []byte(`{"places": [], "transitions": [
		{"name": "kept"}, {"name": "null", "fires": null}, {"name": "none", "fires": []}, {"name": "new", "fires": ["a", "b", "a"]}]}`))
	if err != nil {
		t.Fatal(err)
	}
	if want := [][]string{nil, nil, {}, {"a", "b", "a"}}; !reflect.DeepEqual(net.Fires, want) {
		t.Errorf("got %#v, want %#v", net.Fires, want)
	}
}

func TestRefusalsNameTheCause(t *testing.T) {
	with := func(fields string) string { return `{"places": ["a"], "transitions": [],` + "\n" + fields + "}" }
	transitions := func(list string) string { return `{"places": ["a"], "transitions": [` + "\n" + list + "]}" }
	for _, c := range []struct{ name, text, want string }{
		{"no text", "", "not JSON"},
		{"no object", "true", "expected an object, and found true"},
		{"no places", `{"transitions": []}`, `needs the fields "places" and "transitions"`},
		{"a later version", with(`"colours": 1, "version": 2`), "line 2: the net has version 2"},
		{"an unknown field", with(`"inhibitors": []`), `line 2: unknown field "inhibitors"`},
		{"a field twice", with(`"places": []`), `line 2: the field "places" is there twice`},
		{"an undeclared place", with(`"init": {"b": 1}`), `line 2: the place "b" is not declared`},
		{"an undeclared parameter", with(`"parametric": ["b"]`), `line 2: the place "b" is not declared`},
		{"a count twice", with(`"targets": [{"a": 1, "a": 2}]`), `line 2: the place "a" is there twice`},
		{"a negative count", with(`"init": {"a": -1}`), `"a" cannot hold -1`},
		{"a fraction", with(`"init": {"a": 1.5}`), `"a" cannot hold 1.5`},
		{"a count past 63 bits", with(`"init": {"a": 9223372036854775808}`), "from 0 to 9223372036854775807"},
		{"a place twice", `{"places": ["a", "a"], "transitions": []}`, `the place "a" is declared twice`},
		{"a transition twice", transitions(`{"name": "t"}, {"name": "t"}`), `line 2: the transition "t" is declared twice`},
		{"no name", transitions(`{"pre": {}}`), "line 2: a transition has no name"},
		{"a long name", transitions(fmt.Sprintf(`{"name": "%05000d"}`, 0)), "limit of 4096 bytes"},
		{"a list for a vector", transitions(`{"name": "t", "pre": ["a"]}`), `"pre" cannot hold ["a"]: it takes an object`},
		{"a name for a list", transitions(`{"name": "t", "fires": "u"}`), `"fires" cannot hold "u": it takes an array`},
		{"deep nesting", with(`"init": ` + strings.Repeat("[", 1e6)), "not JSON"},
		{"too many targets", with(`"targets": [` + strings.Repeat("{},", 1e6) + "{}]"), "limit of 1000000 targets"},
	} {
		if _, err := netjson.Decode(t.Context(), []byte(c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want an error with %q", c.name, err, c.want)
		}
	}
}

func TestDecodingEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := netjson.Decode(ctx, netjson.Encode(testenv.Net(t, testenv.PaperNet))); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want %v", err, context.Canceled)
	}
}
