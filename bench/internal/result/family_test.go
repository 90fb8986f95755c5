package result

import "testing"

func TestFamily(t *testing.T) {
	for _, c := range []struct{ name, id, want string }{
		{"a question of the contest", "contest/Dekker-PT-020.ge1.spec", "Dekker"},
		{"a folder of the contest", "mcc/Dekker-PT-050/model.pnml", "Dekker"},
		{"one net of the contest", "Dekker-PT-050/model.pnml", "Dekker"},
		{"a group of the paper", "paper/soter/reslock__critical__depth_1.spec", "paper/soter"},
		{"a group with parts", "paper/mist/boundedPN/read-write.spec", "paper/mist"},
		{"a group with a folder for each net", "paper/wahl-kroening/dekker_vs_satabs.2/main.spec", "paper/wahl-kroening"},
		{"a folder for each net elsewhere", "mine/locks/ticket/model.pnml", "mine/locks"},
		{"a folder", "growth/places/lock/10-safe.spec", "growth/places/lock"},
		{"a drawn target", "new/" + DrawnName("paper/mist/PN/kanban.spec", 12), "paper/mist"},
		{"one on a net in another format", "new/" + DrawnName("mine/locks/ticket/model.pnml", 1), "mine/locks"},
		{"a flat suite", "weighted/w00.spec", "weighted"},
		{"a file alone", "mine/main.spec", "mine"},
	} {
		if got := Family(c.id); got != c.want {
			t.Errorf("%s: Family(%q) = %q, want %q", c.name, c.id, got, c.want)
		}
	}
}
