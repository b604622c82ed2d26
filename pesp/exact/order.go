package exact

// order is a heap of variables, with those of recent conflicts on top.
type order struct {
	heap      []int32
	position  []int32 // by variable; none when it is not in the heap
	activity  []float64
	increment float64
}

func (o *order) grow() {
	o.position, o.activity = append(o.position, none), append(o.activity, 0)
}

// before breaks ties by age, so that a fresh search takes the constraints in
// the order given.
func (o *order) before(a, b int32) bool {
	return o.activity[a] > o.activity[b] || o.activity[a] == o.activity[b] && a < b
}

func (o *order) insert(v int32) {
	if o.position[v] == none {
		o.position[v] = int32(len(o.heap))
		o.heap = append(o.heap, v)
		o.up(v)
	}
}

func (o *order) up(v int32) {
	i := o.position[v]
	if i == none {
		return
	}
	for ; i > 0 && o.before(v, o.heap[(i-1)/2]); i = (i - 1) / 2 {
		o.place(o.heap[(i-1)/2], i)
	}
	o.place(v, i)
}

func (o *order) place(v, i int32) {
	o.heap[i], o.position[v] = v, i
}

func (o *order) pop() int32 {
	top, last := o.heap[0], o.heap[len(o.heap)-1]
	o.heap = o.heap[:len(o.heap)-1]
	size, i := int32(len(o.heap)), int32(0)
	for child := int32(1); child < size; child = 2*i + 1 {
		if child+1 < size && o.before(o.heap[child+1], o.heap[child]) {
			child++
		}
		if !o.before(o.heap[child], last) {
			break
		}
		o.place(o.heap[child], i)
		i = child
	}
	if size > 0 {
		o.place(last, i)
	}
	o.position[top] = none
	return top
}

// raiseTo makes a variable at least as active as another.
func (o *order) raiseTo(v, other int32) {
	if o.activity[v] < o.activity[other] {
		o.activity[v] = o.activity[other]
		o.up(v)
	}
}

func (o *order) bump(v int32) {
	o.activity[v] += o.increment
	o.up(v)
}

func (o *order) decay() {
	const retention, ceiling = 0.95, 1e100
	if o.increment /= retention; o.increment > ceiling {
		for v := range o.activity {
			o.activity[v] /= ceiling
		}
		o.increment /= ceiling
	}
}
