package solver

import "slices"

// An item is a step that is yet to be taken: a transition to apply to a node.
// The marking is computed again when the item leaves the queue, which keeps the
// queue small and free of pointers.
type item struct {
	key        float64
	tie        int64 // set by the queue; the smaller goes first
	node, step int32
}

func (a item) before(b item) bool { return a.key < b.key || a.key == b.key && a.tie < b.tie }

// A queue is a binary min-heap. container/heap would allocate on every push.
type queue struct {
	heap   []item
	lifo   bool // the newest of equal keys goes first, and not the oldest
	pushed int64
}

func (q *queue) len() int { return len(q.heap) }

func (q *queue) push(it item) {
	q.pushed++
	it.tie = q.pushed
	if q.lifo {
		it.tie = -q.pushed
	}
	if n := len(q.heap); n == cap(q.heap) { // To double it takes fewer copies than append would make.
		q.heap = slices.Grow(q.heap, n)
	}
	q.heap = append(q.heap, it)
	// The new item rises until its parent goes before it.
	h := q.heap
	for i := len(h) - 1; i > 0; {
		parent := (i - 1) / 2
		if !h[i].before(h[parent]) {
			break
		}
		h[i], h[parent] = h[parent], h[i]
		i = parent
	}
}

func (q *queue) pop() item {
	top, last := q.heap[0], len(q.heap)-1
	q.heap[0] = q.heap[last]
	q.heap = q.heap[:last]
	// The item that has moved to the top sinks until it goes before its children.
	h := q.heap
	for i := 0; ; {
		child := 2*i + 1
		if child+1 < len(h) && h[child+1].before(h[child]) {
			child++
		}
		if child >= len(h) || !h[child].before(h[i]) {
			return top
		}
		h[i], h[child] = h[child], h[i]
		i = child
	}
}

// An alternation takes from three queues in turn, so that a plateau in one does not stall it.
type alternation struct {
	queues [3]queue
	turn   int
}

func (a *alternation) pop() (it item, found bool) {
	for range a.queues {
		a.turn++
		if q := &a.queues[a.turn%len(a.queues)]; q.len() > 0 {
			return q.pop(), true
		}
	}
	return item{}, false
}
