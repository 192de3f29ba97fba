package classify

import (
	"certify/code"
	"certify/internal/trusted/tree"
)

// settleListed reports whether the node is still open.
func (w *worker) settleListed(f *frame, candidates set, r *rooms) bool {
	full, open := w.settle(r)
	for bit, coordinates := range full {
		for ; open && coordinates != 0; coordinates &= coordinates - 1 {
			candidates.subtract(candidates, f.column(tree.Column{Coordinate: lowest(coordinates), Bit: bit}))
		}
	}
	return open
}

// countListed is count and then settleListed.
func (w *worker) countListed(f *frame, candidates set, r *rooms) bool {
	w.scratch = f.members(w.scratch[:0], candidates)
	kept, changed := w.count(r, w.scratch)
	if !changed {
		return true
	}
	for v := len(f.words) - 1; v >= 0; v-- {
		if len(kept) > 0 && f.words[v] == kept[len(kept)-1] {
			kept = kept[:len(kept)-1]
		} else {
			candidates.remove(v)
		}
	}
	return w.settleListed(f, candidates, r)
}

// worthNewFrame reports whether shorter sets, in a better order, repay listing so
// many candidates again.
func (w *worker) worthNewFrame(f *frame, size, branches int) bool {
	if w.strategy == evenHanded {
		return evenWorthNewFrame(f, size, branches)
	}
	return branches*f.stride >= 2*size && 2*strideFor(size) <= f.stride && size > 0
}

// listedNode proves a node, and uses up its candidates and rooms. If symmetric is
// false, the chosen words are taken to have no automorphism. Its parent made the
// move before.
func (w *worker) listedNode(f *frame, candidates set, r *rooms, symmetric bool, before tree.Move) {
	mark, held := w.memory.used, w.held
	var generators []code.Isometry
	branches, trial, child := w.memory.newSet(f.stride), w.memory.newSet(f.stride), 0
	for !w.ended && w.settleListed(f, candidates, r) {
		w.work += 100
		if w.need() == 0 {
			w.file()
			break
		}
		if w.counting && !w.countListed(f, candidates, r) {
			break
		}
		next, size := w.pick(&contest{frame: f, candidates: candidates, rooms: r, words: branches, trial: trial}, before), candidates.size()
		if w.overflows(f.weight + size) {
			break
		}
		if w.worthNewFrame(f, size, next.branches) {
			if f = w.list(f.members(nil, candidates), f.weight); f != nil {
				candidates, branches, trial = w.memory.fullSet(size), branches[:f.stride], trial[:f.stride]
			}
			continue
		}
		if symmetric && generators == nil && (next.split || next.branches > 1) {
			generators = w.automorphisms(true)
			symmetric = generators != nil
		}
		w.steps.Int(int(next.move))
		w.held = held + size + len(w.chosen)
		if !next.split {
			w.branch(f, candidates, branches, r, next.move, child, symmetric, generators)
			break
		}
		c, _ := next.move.Column()
		w.split(f, candidates, r, c, child, symmetric)
		lower(r, c, generators)
		child++
	}
	w.memory.used, w.held = mark, held
}

// branch proves the nodes that take each of the branches. They are numbered from first.
func (w *worker) branch(f *frame, candidates, branches set, r *rooms, move tree.Move, first int, symmetric bool, generators []code.Isometry) {
	child := w.memory.newSet(f.stride)
	for i, v := first, branches.last(); v >= 0 && !w.ended; i, v = i+1, branches.last() {
		candidates.remove(v)
		if w.enter(i, i+branches.size()) {
			inner := *r
			child.subtract(candidates, f.row(v))
			w.choose(f.words[v], &inner)
			w.listedNode(f, child, &inner, symmetric, move)
			w.unchoose()
			w.leave()
		}
		if generators != nil {
			f.excludeImages(f.words[v], candidates, generators)
		}
		branches.intersect(branches, candidates)
	}
}

// split proves the node that fills column c.
func (w *worker) split(f *frame, candidates set, r *rooms, c tree.Column, child int, symmetric bool) {
	if !w.enter(child, child+2) {
		return
	}
	inner, fixed, copied := *r, w.fixed, w.memory.newSet(f.stride)
	copy(copied, candidates)
	inner[1-c.Bit][c.Coordinate] = int16(w.need() - r.of(c))
	w.fixed |= 1 << c.Coordinate
	w.listedNode(f, copied, &inner, symmetric, c.Branch())
	w.fixed, w.memory.used = fixed, w.memory.used-f.stride
	w.leave()
}
