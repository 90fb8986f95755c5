package suite

import "fmt"

// paperExample is the net of the paper's Figure 1.
func paperExample(target string) *sketch {
	s := newSketch("The paper's three-place net. (1,1,1) is in I_S and not in I_C.")
	s.startf("p1")
	s.rulef("t1: p1 -> p2; t2: p2 -> p3*2; t3: p3 -> p2*2")
	return s.targetf("%s", target)
}

// oneWayDoor has no dead part, and still I_C prunes more than I_S.
func oneWayDoor(payments int) *sketch {
	s := newSketch("Work can be done only inside, and the door does not open from there.")
	s.startf("outside")
	s.rulef("enter: outside -> inside; work: inside -> inside draft; polish: draft -> done")
	s.rulef("hand_in: outside done*2 -> outside paid; tip: outside draft -> outside paid")
	return s.targetf("paid*%d", payments)
}

func lock(n int, buggy bool) *sketch {
	s := newSketch("Processes share one lock. With the bug, the last one can release it twice.")
	s.startf("lock")
	for i := range n {
		s.startf("idle%d", i)
		s.rulef("ask%d: idle%[1]d -> wait%[1]d; enter%[1]d: wait%[1]d lock -> crit%[1]d; leave%[1]d: crit%[1]d -> idle%[1]d lock", i)
	}
	if buggy {
		s.rulef("leave_twice: crit%d -> idle%[1]d lock*2", n-1)
	}
	return s.targetf("crit0 crit1")
}

func lockWithAdmin(live bool) *sketch {
	s := lock(3, false)
	s.about = "A lock with an administrator who can force it. Nobody starts as one, unless by the bug."
	s.rulef("login: admin -> console; force: console -> console lock; audit: console -> admin log; archive: log*2 -> tape")
	if live {
		s.rulef("promote: wait2 -> admin")
	}
	return s
}

func peterson(buggy bool) *sketch {
	s := newSketch("Peterson's mutual exclusion. With the bug, a process yields the turn before it raises its flag.")
	s.startf("turn0")
	for i := range 2 {
		s.startf("idle%d down%[1]d", i)
		raise, yield := [2]string{"idle", "half"}, [2]string{"half", "wait"}
		if buggy {
			raise, yield = yield, raise
		}
		s.rulef("raise%d: %s%[1]d down%[1]d -> %[3]s%[1]d up%[1]d", i, raise[0], raise[1])
		for turn := range 2 {
			s.rulef("yield%d_%d: %s%[1]d turn%[2]d -> %[4]s%[1]d turn%[5]d", i, turn, yield[0], yield[1], 1-i)
		}
		s.rulef("alone%d: wait%[1]d down%d -> crit%[1]d down%d; my_turn%[1]d: wait%[1]d turn%[1]d -> crit%[1]d turn%[1]d", i, 1-i)
		s.rulef("leave%d: crit%[1]d up%[1]d -> idle%[1]d down%[1]d", i)
	}
	return s.targetf("crit0 crit1")
}

func flags(buggy bool) *sketch {
	s := newSketch("Each process raises its flag, then checks the other's. With the bug, it checks first.")
	for i := range 2 {
		s.startf("idle%d down%[1]d", i)
		if buggy {
			s.rulef("check%d: idle%[1]d down%d -> half%[1]d down%d; raise%[1]d: half%[1]d down%[1]d -> crit%[1]d up%[1]d", i, 1-i)
		} else {
			s.rulef("raise%d: idle%[1]d down%[1]d -> half%[1]d up%[1]d; check%[1]d: half%[1]d down%d -> crit%[1]d down%[2]d", i, 1-i)
			s.rulef("retreat%d: half%[1]d up%[1]d up%d -> idle%[1]d down%[1]d up%[2]d", i, 1-i)
		}
		s.rulef("leave%d: crit%[1]d up%[1]d -> idle%[1]d down%[1]d", i)
	}
	return s.targetf("crit0 crit1")
}

func ring(n int, buggy bool) *sketch {
	s := newSketch("A token ring. With the bug, the last station can send the token and keep it.")
	s.startf("token0")
	for i := range n {
		s.startf("idle%d", i)
		s.rulef("enter%d: idle%[1]d token%[1]d -> crit%[1]d; leave%[1]d: crit%[1]d -> idle%[1]d token%d; pass%[1]d: token%[1]d -> token%d", i, (i+1)%n)
	}
	if buggy {
		s.rulef("resend: token%d -> token%[1]d token0", n-1)
	}
	return s.targetf("crit0 crit%d", n/2)
}

func readersWriters(permits int, buggy bool) *sketch {
	s := newSketch("A reader takes one permit and a writer all. With the bug, a writer gives back one too many.")
	s.unlimited("idle")
	s.startf("permit*%d", permits)
	returned := permits
	if buggy {
		returned++
	}
	s.rulef("read: idle permit -> reading; read_end: reading -> idle permit")
	s.rulef("write: idle permit*%d -> writing; write_end: writing -> idle permit*%d", permits, returned)
	return s.targetf("writing*2").targetf("writing reading")
}

func deadUpgrade() *sketch {
	s := readersWriters(3, false)
	s.about = "Readers and writers, with an unsafe upgrade that needs a licence which is never granted."
	s.rulef("upgrade: reading licence -> writing licence; renew: licence -> expired; reissue: expired -> licence*2")
	return s
}

// kanban is a line of cells. A part needs a card of the cell that it is in.
func kanban(cells, cards, wanted int) *sketch {
	s := newSketch("A Kanban line. Can the first cell have all its parts in rework, and the last so many finished?")
	s.rulef("admit: card0 -> work0; ship: done%d -> card%[1]d", cells-1)
	for i := range cells {
		s.startf("card%d*%d", i, cards)
		s.rulef("fail%d: work%[1]d -> redo%[1]d; retry%[1]d: redo%[1]d -> work%[1]d; finish%[1]d: work%[1]d -> done%[1]d", i)
		if i > 0 {
			s.rulef("pull%d: done%d card%[1]d -> card%d work%[1]d", i, i-1)
		}
	}
	return s.targetf("redo0*%d done%d*%d", cards, cells-1, wanted)
}

func diningTable(n int, seat string) *sketch {
	s := newSketch("")
	for i := range n {
		s.startf("think%d fork%[1]d", i)
		s.rulef("left%d: think%[1]d fork%[1]d %[3]s -> hungry%[1]d; right%[1]d: hungry%[1]d fork%d -> eat%[1]d", i, (i+1)%n, seat)
		s.rulef("rest%d: eat%[1]d -> think%[1]d fork%[1]d fork%d %s", i, (i+1)%n, seat)
	}
	return s
}

func philosophers(n int, buggy bool) *sketch {
	s := diningTable(n, "")
	s.about = "Dining philosophers: do two neighbours eat at once? With the bug, one puts down a fork that she does not hold."
	if buggy {
		s.rulef("give_up: hungry%d -> think%[1]d fork%[1]d fork0", n-1)
	}
	for i := range n {
		s.targetf("eat%d eat%d", i, (i+1)%n)
	}
	return s
}

func starving(n int, butler bool) *sketch {
	s, everyone := diningTable(n, "seat"), ""
	s.about = "Dining philosophers: do all hold one fork at once? A butler seats all but one."
	s.startf("seat*%d", n-1)
	if !butler {
		s.startf("seat")
	}
	for i := range n {
		everyone += fmt.Sprintf(" hungry%d", i)
	}
	return s.targetf("%s", everyone)
}

func buffer(slots int, buggy bool) *sketch {
	s := newSketch("A producer, a consumer and a bounded buffer. With the bug, a failed read frees a slot.")
	s.startf("producer consumer free*%d", slots)
	s.rulef("make: producer -> made; put: made free -> producer item; get: consumer item -> got free; use: got -> consumer")
	if buggy {
		s.rulef("misread: consumer item -> stuck item free")
	}
	return s.targetf("item*%d", slots+1)
}
