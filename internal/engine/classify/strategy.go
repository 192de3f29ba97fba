package classify

// Paths name nodes only under one strategy. So a list that was begun under an older
// one, in a checkpoint or in parts, is finished under that. This file has what only
// the first strategy does; the others say where they call on it.

import (
	"slices"

	"certify/code"
	"certify/internal/trusted/tree"
)

// A strategy is all the choices of the search. Any change to them makes a new one.
type strategy int

const (
	// evenHanded splits a code evenly between the bits, anchors nothing, and tries
	// every column at every node.
	evenHanded strategy = 1 + iota
	current
)

func (q approach) evenLadder(count counter) (rungs []rung, known bool) {
	for _, bit := range q.sides() {
		some, known := q.climb(bit, (q.Size+1+bit)/2, count)
		if !known {
			return nil, false
		}
		rungs = append(rungs, some...)
	}
	return rungs, true
}

func (w *worker) evenPick(c *contest) choice {
	w.try(c, tree.BranchMove)
	w.tryAll(c, 0)
	return c.choice
}

func evenWorthNewFrame(f *frame, size, branches int) bool {
	return branches >= 5 && (size+63)/64*2 <= (len(f.words)+63)/64
}

// evenOrder is the order of a List step.
func evenOrder(words []code.Word, keys []uint64) []code.Word {
	slices.Sort(keys)
	order := make([]code.Word, len(words))
	for i, key := range keys {
		order[i] = words[uint32(key)]
	}
	return order
}
