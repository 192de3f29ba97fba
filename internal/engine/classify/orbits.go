package classify

// At the top of the tree the candidates are too many to list. A node holds one
// word for each orbit of the permutations within cells, and branches on them all.

import (
	"slices"

	"certify/code"
	"certify/internal/trusted/tree"
)

// orbits names some words by their weights in each cell.
type orbits struct {
	cells []code.Word // of more than one coordinate
	names []code.Word // with their ones lowest in each cell
}

// cut divides the cells by a word. It may use up o.names, and keeps the spare
// list of w for the next time.
func (w *worker) cut(o *orbits, by code.Word) {
	cells := o.cells
	o.cells = nil
	for _, cell := range cells {
		a, b := cell&by, cell&^by
		for _, half := range [2]code.Word{a, b} {
			if half&(half-1) != 0 {
				o.cells = append(o.cells, half)
			}
		}
		if a == 0 || b == 0 || w.ended {
			continue
		}
		var inA, inB [code.MaxLength + 1]code.Word
		for k, x, y := 1, a, b; x|y != 0; k, x, y = k+1, x&(x-1), y&(y-1) {
			inA[k], inB[k] = inA[k-1]|x&-x, inB[k-1]|y&-y
		}
		finer := w.spareNames[:0]
		for _, u := range o.names {
			ones := (u & cell).Weight()
			for k := max(0, ones-b.Weight()); k <= min(ones, a.Weight()); k++ {
				finer = append(finer, u&^cell|inA[k]|inB[ones-k])
			}
			if w.held+len(finer) > tree.MaxHeldWords && w.overflows(len(finer)) {
				break
			}
		}
		o.names, w.spareNames = finer, o.names
		w.work += 2 * len(finer)
	}
}

// narrow keeps the orbits, of the cells that v makes, that are far from v.
func (w *worker) narrow(o *orbits, v code.Word) {
	w.cut(o, v)
	kept, names := 0, o.names
	for _, u := range names {
		names[kept] = u
		kept += int(uint(w.Space.D-1-u.Distance(v)) >> 63)
	}
	o.names = names[:kept]
	w.work += len(names)
}

func (o *orbits) name(u code.Word) code.Word {
	for _, cell := range o.cells {
		u = u&^cell | code.Ones((u & cell).Weight()).Spread(cell)
	}
	return u
}

// worthListing reports whether the words are few enough for colouring to gain
// more than naming them by orbits does.
func (o *orbits) worthListing(need int) bool {
	const always, forLongCodes, smallOrbit, largeOrbit = 64, 1 << 13, 2, 128
	if need == 1 || len(o.names) == 0 {
		return false
	}
	limit := max(always, smallOrbit*len(o.names))
	if need > 4 {
		limit = max(limit, min(forLongCodes, largeOrbit*len(o.names)))
	}
	left := min(limit, code.MaxVertices)
	for _, u := range o.names {
		words := 1
		for _, cell := range o.cells {
			words *= code.Binomial(cell.Weight(), (u & cell).Weight())
		}
		if left -= words; left < 0 {
			return false
		}
	}
	return true
}

// A stem is the orbits that are far from some first words of a root.
type stem struct {
	word code.Word // the last of them
	orbits
}

// extend proves that no code holds the words of a root. Those that it shares with
// the root before cost nothing.
func (w *worker) extend(start root) {
	var r rooms
	for j := range w.Space.N {
		r[0][j], r[1][j] = int16(start.caps[0]), int16(start.caps[1])
	}
	w.chosen, w.plain = w.chosen[:0], start.plain
	for k, v := range start.words {
		if w.choose(v|start.last, &r); k+1 < len(w.stems) && w.stems[k+1].word == v|start.last {
			continue
		}
		w.stems = slices.Grow(w.stems[:k+1], 1)[:k+2]
		next, before := &w.stems[k+1], w.stems[k]
		next.word, next.cells, next.names = v|start.last, before.cells, append(next.names[:0], before.names...)
		if w.narrow(&next.orbits, next.word); w.ended {
			w.stems = w.stems[:1]
			return
		}
	}
	o := w.stems[len(start.words)].orbits
	o.names = slices.Clone(o.names)
	w.orbitNode(&o, r)
}

// settleOrbits reports whether the node is still open.
func (w *worker) settleOrbits(o *orbits, r *rooms) bool {
	full, open := w.settle(r)
	o.names = slices.DeleteFunc(o.names, func(u code.Word) bool { return u&full[1]|full[0]&^u != 0 })
	return open && !w.overflows(len(o.names))
}

func (w *worker) orbitNode(o *orbits, r rooms) {
	if !w.settleOrbits(o, &r) {
		return
	}
	if w.need() == 0 {
		w.file()
		return
	}
	if w.counting {
		var changed bool
		if o.names, changed = w.count(&r, o.names); changed && !w.settleOrbits(o, &r) {
			return
		}
	}
	if !o.worthListing(w.need()) {
		w.branchOnOrbits(o, r)
		return
	}
	for j := 0; len(o.cells) > 0; j++ {
		w.cut(o, 1<<j)
	}
	mark := w.memory.used
	if f := w.list(o.names, 0); f != nil {
		w.listedNode(f, w.memory.fullSet(len(f.words)), &r, true, tree.BranchMove)
	}
	w.memory.used = mark
}

func (w *worker) branchOnOrbits(o *orbits, r rooms) {
	var generators []code.Isometry
	if len(o.names) > 1 {
		generators = w.automorphisms(false)
	}
	w.steps.Int(int(tree.BranchMove))
	slices.Sort(o.names)
	held := w.held
	w.held += len(o.names) + len(w.chosen)
	for i, width := 0, len(o.names); len(o.names) > 0 && !w.ended; i++ {
		v := o.names[len(o.names)-1]
		if w.enter(i, width) {
			child, inner := orbits{o.cells, slices.Clone(o.names)}, r
			w.choose(v, &inner)
			w.narrow(&child, v)
			w.orbitNode(&child, inner)
			w.unchoose()
			w.leave()
		}
		o.names = o.names[:len(o.names)-1]
		for dead := []code.Word{v}; len(dead) > 0; dead = dead[1:] {
			for _, g := range generators {
				if at, found := slices.BinarySearch(o.names, o.name(g.Apply(dead[0]))); found {
					dead = append(dead, o.names[at])
					o.names = slices.Delete(o.names, at, at+1)
				}
			}
		}
		width = i + 1 + len(o.names)
	}
	w.held = held
}
