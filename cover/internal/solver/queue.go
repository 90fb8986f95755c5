package solver

// An item is a step that is yet to be taken: a transition to apply to a node.
// The marking is computed again when the item leaves the queue, which keeps the
// queue small and free of pointers.
type item struct {
	key        float64
	tie        int64 // the smaller goes first
	node, step int32
}

func (a item) before(b item) bool { return a.key < b.key || a.key == b.key && a.tie < b.tie }

// A queue is a binary min-heap. container/heap would allocate on every push.
type queue []item

func (q *queue) push(it item) {
	*q = append(*q, it)
	h := *q
	for i := len(h) - 1; i > 0 && h[i].before(h[(i-1)/2]); i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
}

func (q *queue) pop() item {
	h := *q
	top := h[0]
	h[0] = h[len(h)-1]
	h = h[:len(h)-1]
	*q = h
	for i := 0; ; {
		child := 2*i + 1
		if child+1 < len(h) && h[child+1].before(h[child]) {
			child++
		}
		if child >= len(h) || !h[child].before(h[i]) {
			return top
		}
		h[i], h[child], i = h[child], h[i], child
	}
}
