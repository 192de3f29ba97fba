package certificate

// The steps of a classification. To prove a node is to show that it has no code.
//
// Branch: a code has at least k further words among some candidates. A class of
// mutually close words holds at most one, so one of them is outside k − 1
// classes. Once the node that takes such a word is proved, no code has the word,
// and it stops being a candidate.
//
// Split: once no code fills the room of a column, the room is one less.
//
// Symmetry: a map that keeps the chosen words, as a set, and each fixed
// coordinate, maps the node's codes to its codes. So what either step shows of
// one word or column holds of its images too.
//
// Image: a symmetry maps the chosen words onto an exception, so no code that
// contains them is bad.

import (
	"math/bits"
	"slices"

	"certify/code"
	"certify/internal/trusted/tree"
)

// node proves a node, and uses it up.
func (d *descent) node(node *partial) {
	if !d.settle(node) {
		d.steps(node, nil)
	}
}

// steps proves a node that has been settled.
func (d *descent) steps(node *partial, generators []code.Isometry) {
	if node.depth++; node.depth > tree.MaxDepth {
		d.Failf("the tree is deeper than the limit of %d", tree.MaxDepth)
	}
	for empty := false; !empty; empty = d.settle(node) {
		size := node.size()
		d.spend(size + len(node.open) + len(node.chosen))
		d.hold(node.held + size)
		switch move := tree.Move(d.Int("a step", int(tree.LastMove(d.claim.Space.N)))); move {
		case tree.ListMove, tree.PeelMove(d.claim.Space.N):
			d.list(node, move != tree.ListMove)
		case tree.CountMove:
			d.count(node, d.Int("the expected number of ones", d.claim.Bound+1))
		case tree.SymmetryMove:
			if generators = append(generators, d.automorphism(node)); len(generators) > tree.MaxGenerators {
				d.Failf("a node has more than %d symmetries", tree.MaxGenerators)
			}
		case tree.ImageMove:
			d.excepted(node.chosen)
			return
		case tree.PartMove:
			own := node.clone() // another core may take it
			d.part(d.Int("the length of a part", maxBound), func(d *descent) { d.steps(own, generators) })
			return
		case tree.BranchMove:
			d.branch(node, nil, node.need, generators)
			return
		default:
			if node.roster == nil {
				d.Failf("a step names a column before the candidates are listed")
			}
			c, split := move.Column()
			if !split {
				d.branch(node, &c, node.need-int(node.room[1-c.Bit][c.Coordinate]), generators)
				return
			}
			d.split(node, c, generators)
		}
	}
}

// branchOnOrbits proves a node that is not listed.
func (d *descent) branchOnOrbits(node *partial, generators []code.Isometry) {
	for _, v := range slices.Backward(slices.Sorted(slices.Values(node.candidates))) {
		if d.spend(len(node.candidates)); slices.Contains(node.candidates, v) {
			d.node(d.take(node.clone(), v))
			d.exclude(node, v, generators)
		}
	}
}

// branch proves a node each of whose codes has at least so many further words in
// column c, or among all candidates if that is nil.
func (d *descent) branch(node *partial, c *tree.Column, least int, generators []code.Isometry) {
	if least < 1 {
		d.Failf("a step branches on words that no code needs")
	}
	if node.held += node.size() + len(node.chosen); node.roster == nil {
		d.branchOnOrbits(node, generators)
		return
	}
	r, work := node.roster, d.bench(node.depth)
	if work.focus = append(work.focus[:0], node.open...); c != nil {
		work.focus.intersection(work.focus, r.column(*c))
	}
	d.uncolour(r, work.focus, least-1)
	for i := len(work.focus) - 1; i >= 0; i-- {
		for block := work.focus[i] & node.open[i]; block != 0; block &= node.open[i] {
			v, child := i<<6+bits.Len64(block)-1, &work.child
			open := slices.Grow(child.open[:0], len(node.open))[:len(node.open)]
			open.intersection(node.open, r.row(v))
			*child = *node
			child.open = open
			d.choose(child, code.Word(r.labels[v]))
			d.node(child)
			child.roster, child.chosen = nil, nil // which may be its own, and large
			if node.open.remove(v); len(generators) > 0 {
				d.exclude(node, code.Word(r.labels[v]), generators)
			}
		}
	}
}

// exclude removes v from the candidates, and each image of a word removed.
func (d *descent) exclude(node *partial, v code.Word, generators []code.Isometry) {
	if len(generators) == 0 {
		node.drop(func(u code.Word) bool { return u == v })
		return
	}
	sorted := slices.Sorted(slices.Values(node.words()))
	d.spend(len(sorted))
	removed := map[code.Word]bool{v: true}
	for queue := []code.Word{v}; len(queue) > 0; queue = queue[1:] {
		d.spend(len(generators) * d.claim.Space.N)
		for _, g := range generators {
			u := node.name(g.Apply(queue[0]))
			if _, candidate := slices.BinarySearch(sorted, u); candidate && !removed[u] {
				removed[u], queue = true, append(queue, u)
			}
		}
	}
	node.drop(func(u code.Word) bool { return removed[u] })
}

// split proves that no code fills the room of column c, or of an image of it.
func (d *descent) split(node *partial, c tree.Column, generators []code.Isometry) {
	room, filled := node.room[c.Bit][c.Coordinate], node.clone()
	filled.held += node.size() + len(node.chosen)
	filled.fixed |= 1 << c.Coordinate
	filled.room[1-c.Bit][c.Coordinate] = int16(node.need) - room
	d.node(filled)
	for orbit, i := []tree.Column{c}, 0; i < len(orbit); i++ {
		d.spend(len(generators) * len(orbit))
		j, b := orbit[i].Coordinate, orbit[i].Bit
		node.room[b][j] = min(node.room[b][j], room-1)
		for _, g := range generators {
			to := int(g.Perm[j])
			if image := (tree.Column{Coordinate: to, Bit: b ^ int(g.Shift>>to&1)}); !slices.Contains(orbit, image) {
				orbit = append(orbit, image)
			}
		}
	}
}

// imageOf reads a symmetry, and applies it. The image is sorted.
func (d *descent) imageOf(c code.Code) (g code.Isometry, image code.Code) {
	s := d.claim.Space
	if g = (code.Isometry{Shift: code.Word(d.Uint()), Perm: d.Bytes(s.N)}); !g.Preserves(s) {
		d.Failf("the map is not a symmetry of %v", s)
	}
	d.spend(len(c) * s.N)
	image = make(code.Code, len(c))
	for i, w := range c {
		image[i] = g.Apply(w)
	}
	slices.Sort(image)
	return g, image
}

// excepted reads a symmetry that maps c onto an exception.
func (d *descent) excepted(c code.Code) {
	_, image := d.imageOf(c)
	if _, found := slices.BinarySearchFunc(d.claim.Except, image, slices.Compare); !found {
		d.Failf("the symmetry maps the chosen words onto no exception")
	}
}

func (d *descent) automorphism(node *partial) code.Isometry {
	g, image := d.imageOf(node.chosen)
	if !slices.Equal(image, slices.Sorted(slices.Values(node.chosen))) {
		d.Failf("a symmetry does not keep the chosen words")
	}
	for j, to := range g.Perm {
		if node.fixed>>j&1 == 1 && (int(to) != j || g.Shift>>j&1 == 1) {
			d.Failf("a symmetry changes coordinate %d, of which something is assumed", j)
		}
	}
	return g
}
