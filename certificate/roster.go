package certificate

// The candidates of a listed node are a set of positions in a roster, which it
// shares with the nodes below. Any order of the words is sound; a good one makes
// the classes larger, and so the branches fewer.

import (
	"math/bits"
	"slices"

	"certify/code"
	"certify/internal/trusted/tree"
)

type roster struct {
	frame            // its rows say which words are compatible
	columns []uint64 // row 2j + b: the words with bit b at coordinate j
}

func (r *roster) column(c tree.Column) set {
	return r.columns[(2*c.Coordinate+c.Bit)*r.stride:][:r.stride]
}

// list makes each word its own orbit, and puts last those close to the most.
func (d *descent) list(node *partial, peel bool) {
	s := d.claim.Space
	for j := range s.N {
		d.cut(node, 1<<j)
	}
	words := node.words()
	if len(words) > code.MaxVertices {
		d.Failf("a node lists more than %d candidates", code.MaxVertices)
	}
	node.held += tree.RosterWeight(len(words))
	d.hold(node.held + len(words))
	stride := (len(words) + 63) / 64
	r := &roster{frame{d.ordered(words, peel), stride, make([]uint64, len(words)*stride)}, make([]uint64, 2*s.N*stride)}
	node.candidates, node.roster, node.open = nil, r, make(set, stride)
	for v, u := range r.labels {
		d.spend(len(words))
		node.open.add(v)
		for i := range stride {
			r.row(v)[i] = farFrom(u, r.labels[64*i:min(64*i+64, len(words))], s.D)
		}
		for j := range s.N {
			r.column(tree.Column{Coordinate: j, Bit: int(u >> j & 1)}).add(v)
		}
	}
}

// ordered fills the places from the last, each with the greatest of the words that
// are close to the most others. With peel, only those without a place are counted.
func (d *descent) ordered(words []code.Word, peel bool) []uint64 {
	slices.Sort(words)
	left, near, distance := make([]uint64, len(words)), make([]int, len(words)), d.claim.Space.D
	isNear := func(u, v uint64) int { return int(uint(bits.OnesCount64(u^v)-distance) >> 63) }
	for i, u := range words {
		d.spend(i)
		count := 0
		for k, v := range left[:i] {
			one := isNear(uint64(u), v)
			near[k], count = near[k]+one, count+one
		}
		left[i], near[i] = uint64(u), count
	}
	for end := len(left) - 1; end > 0; end-- {
		d.spend(end)
		key := 0
		for i, count := range near[:end+1] {
			key = max(key, count*code.MaxVertices+i)
		}
		at := key % code.MaxVertices
		u := left[at]
		copy(left[at:end], left[at+1:])
		copy(near[at:end], near[at+1:])
		if left[end] = u; peel {
			for i, v := range left[:end] {
				near[i] -= isNear(u, v)
			}
		}
	}
	return left
}

// words returns the candidates, or a copy of them if they are listed.
func (node *partial) words() []code.Word {
	if node.roster == nil {
		return node.candidates
	}
	words := make([]code.Word, 0, node.size())
	for v := range node.open.all() {
		words = append(words, code.Word(node.roster.labels[v]))
	}
	return words
}

func (node *partial) size() int { return len(node.candidates) + node.open.size() }

// drop removes some of the candidates.
func (node *partial) drop(leaves func(code.Word) bool) {
	node.candidates = slices.DeleteFunc(node.candidates, leaves)
	for v := range node.open.all() {
		if leaves(code.Word(node.roster.labels[v])) {
			node.open.remove(v)
		}
	}
}

// dropColumns removes the candidates that have bit b at one of the coordinates[b].
func (node *partial) dropColumns(coordinates [2]code.Word) {
	if node.roster == nil {
		node.drop(func(u code.Word) bool { return u&coordinates[1]|coordinates[0]&^u != 0 })
		return
	}
	for b, rest := range coordinates {
		for ; rest != 0; rest &= rest - 1 {
			opposite := tree.Column{Coordinate: bits.TrailingZeros64(uint64(rest)), Bit: 1 - b}
			node.open.intersection(node.open, node.roster.column(opposite))
		}
	}
}

// uncolour takes so many classes out of rest. Each takes in turn every word that
// is compatible with none of its members: possible holds those that still are not.
func (d *descent) uncolour(r *roster, rest set, classes int) {
	d.possible = append(d.possible[:0], rest...)
	possible, rows, stride, left := d.possible, r.rows, len(rest), rest.size()
	for d.spend(left * stride); classes > 0 && left > classes; classes-- {
		copy(possible, rest)
		for i := range possible {
			var members uint64
			later := possible[i+1:]
			for block := possible[i]; block != 0; left-- {
				row := rows[(i<<6+bits.TrailingZeros64(block))*stride+i:][:len(later)+1]
				members, block = members|block&-block, block&(block-1)&^row[0]
				for j := range later {
					later[j] &^= row[j+1]
				}
			}
			rest[i] &^= members
		}
	}
	if classes > 0 { // each of them takes a word at least
		clear(rest)
	}
}
