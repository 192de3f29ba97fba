package certificate

// A node of a classification is a partial code. The codes of a node are the bad
// codes that contain its chosen words, and meet the assumptions of the Split
// steps that it lies within. Those speak of the fixed coordinates only. Each
// code of the node has need further words, and the node keeps this invariant:
//
//	each further word is in the orbit of a candidate, and
//	at most room[b][j] further words have bit b at coordinate j.
//
// Orbits are those of the permutations within cells. These fix each chosen word
// and each fixed coordinate, so they map the node's codes to its codes. An orbit
// is named by its least word, which has its ones lowest in each cell, so that a
// space of any size starts with one candidate for each weight.

import (
	"slices"

	"certify/code"
)

type partial struct {
	chosen     code.Code
	need       int
	fixed      code.Word
	room       [2][code.MaxLength]int16
	cells      []code.Word // those of more than one coordinate
	candidates []code.Word // until they are listed
	roster     *roster     // from then on, when there are no such cells
	open       set         // the candidates in the roster
	held       int         // candidates and chosen words of the nodes above
	depth      int
}

// wholeSpace returns the node that has chosen nothing.
func (d *descent) wholeSpace(caps [2]int) *partial {
	s := d.claim.Space
	node := &partial{need: d.claim.Bound + 1, cells: []code.Word{code.Ones(s.N)}}
	for w := range s.Weights.All() {
		node.candidates = append(node.candidates, code.Ones(w))
	}
	for j := range s.N {
		node.room[0][j], node.room[1][j] = int16(caps[0]), int16(caps[1])
	}
	return node
}

// clone returns a node that shares nothing that changes.
func (node *partial) clone() *partial {
	other := *node
	other.chosen = append(make(code.Code, 0, len(node.chosen)+1), node.chosen...)
	other.candidates, other.open = slices.Clone(node.candidates), slices.Clone(node.open)
	return &other
}

// choose adds v to the chosen words, and leaves the candidates to its caller.
func (d *descent) choose(node *partial, v code.Word) {
	node.chosen, node.need = append(node.chosen, v), node.need-1
	for j := range d.claim.Space.N {
		node.room[v>>j&1][j]--
	}
}

// take makes a node that is not listed choose v too, and returns it.
func (d *descent) take(node *partial, v code.Word) *partial {
	d.choose(node, v)
	d.cut(node, v)
	d.spend(len(node.candidates))
	words, far, distance := node.candidates, 0, d.claim.Space.D
	for _, u := range words { // each word is written, but only a far one stays
		words[far] = u
		if u.Distance(v) >= distance {
			far++
		}
	}
	node.candidates = words[:far]
	return node
}

// cut divides each cell by a word, and each orbit into those of the finer cells.
func (d *descent) cut(node *partial, by code.Word) {
	var cells []code.Word
	for _, cell := range node.cells {
		inside, outside := cell&by, cell&^by
		if inside != 0 && outside != 0 {
			node.candidates, d.unused = d.divide(node, inside, outside), node.candidates
		}
		for _, half := range []code.Word{inside, outside} {
			if half.Weight() > 1 {
				cells = append(cells, half)
			}
		}
	}
	node.cells = cells
}

// divide shares each candidate's ones in the cell a ∪ b between a and b, in every way.
func (d *descent) divide(node *partial, a, b code.Word) []code.Word {
	lowestOfA, lowestOfB := lowestOnes(a), lowestOnes(b)
	finer, inA, inB := d.unused[:0], a.Weight(), b.Weight()
	for _, u := range node.candidates {
		ones := (u & (a | b)).Weight()
		for i := max(0, ones-inB); i <= min(ones, inA); i++ {
			finer = append(finer, u&^(a|b)|lowestOfA[i]|lowestOfB[ones-i])
		}
		if node.held+len(finer) > d.share {
			d.hold(node.held + len(finer))
		}
	}
	d.spend(len(finer))
	return finer
}

// lowestOnes returns, for each k, the k lowest coordinates of a cell.
func lowestOnes(cell code.Word) (lowest [code.MaxLength + 1]code.Word) {
	for k := 1; cell != 0; k, cell = k+1, cell&(cell-1) {
		lowest[k] = lowest[k-1] | cell&-cell
	}
	return lowest
}

// name returns the least word in the orbit of u.
func (node *partial) name(u code.Word) code.Word {
	for _, cell := range node.cells {
		u = u&^cell | code.Ones((u & cell).Weight()).Spread(cell)
	}
	return u
}

// settle draws what follows from counting, and reports whether that leaves the
// node no code. Each further word has at least least[b] coordinates with bit b,
// so the columns of that bit together have only some room to spare. No column
// can fall short of its room by more, which limits the opposite one.
func (d *descent) settle(node *partial) (empty bool) {
	s, need := d.claim.Space, int16(node.need)
	zeros, ones := node.room[0][:s.N], node.room[1][:s.N]
	spare := -node.need * (s.N - s.Weights.Max())
	for j := range zeros {
		zeros[j] = min(zeros[j], need)
		spare += int(zeros[j])
	}
	if spare < 0 {
		return true
	}
	if spare = squeeze(ones, zeros, need, spare) - node.need*s.Weights.Min(); spare < 0 {
		return true
	}
	squeeze(zeros, ones, need, spare)
	var full [2]code.Word
	for j := range zeros {
		if zeros[j]+ones[j] < need {
			return true
		}
		if zeros[j] == 0 {
			full[0] |= 1 << j
		}
		if ones[j] == 0 {
			full[1] |= 1 << j
		}
	}
	node.dropColumns(full)
	return false
}

// squeeze lowers rooms, given what the opposite ones have to spare, and returns their sum.
func squeeze(rooms, opposite []int16, need int16, spare int) (sum int) {
	for j, room := range opposite[:len(rooms)] {
		lower := min(int(rooms[j]), int(need), int(need-room)+spare)
		rooms[j], sum = int16(lower), sum+lower
	}
	return sum
}
