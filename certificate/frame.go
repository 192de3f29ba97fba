package certificate

// The checker's own sets and adjacency matrices. No engine shares them.

import (
	"iter"
	"math/bits"

	"certify/code"
	"certify/internal/trusted/tree"
)

// A set holds positions in a frame, one bit each.
type set []uint64

func (s set) has(v int) bool { return v>>6 < len(s) && s[v>>6]>>(v&63)&1 == 1 }
func (s set) add(v int)      { s[v>>6] |= 1 << (v & 63) }
func (s set) remove(v int)   { s[v>>6] &^= 1 << (v & 63) }

func (s set) intersection(a, b set) {
	for i := range s {
		s[i] = a[i] & b[i]
	}
}

// common returns the size of the intersection, and one member if it has any.
func (s set) common(other set) (size, member int) {
	for i, block := range s {
		block &= other[i]
		size += bits.OnesCount64(block)
		if first := i<<6 + bits.TrailingZeros64(block); block != 0 {
			member = first
		}
	}
	return size, member
}

func (s set) size() int {
	size, _ := s.common(s)
	return size
}

// all yields the members in increasing order. The one yielded may be removed.
func (s set) all() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, block := range s {
			for ; block != 0; block &= block - 1 {
				if !yield(i<<6 + bits.TrailingZeros64(block)) {
					return
				}
			}
		}
	}
}

// An arena hands out memory like a stack.
type arena struct {
	block []uint64
	used  int
}

func (a *arena) release(mark int) { a.used = mark }

// newSet returns an empty set of the given number of 64-bit words. It lasts
// until the arena is released past it.
func (w *walker) newSet(words int) set {
	a := &w.memory
	if a.used += words; a.used > len(a.block) {
		if a.used > tree.MaxMatrixWords {
			w.Failf("the path needs more than %d MiB", tree.MaxMatrixWords>>17)
		}
		// Sets in use keep the old block alive.
		size := min(a.used+a.used/2, tree.MaxMatrixWords)
		if size > tree.MaxMatrixWords/8 {
			size = tree.MaxMatrixWords // so that the old blocks stay small beside it
		}
		w.reserve(8 * size)
		a.block = make([]uint64, size)
	}
	s := a.block[a.used-words : a.used : a.used]
	clear(s)
	return s
}

func (w *walker) fullSet(size int) set {
	s := w.newSet((size + 63) / 64)
	for i := range s {
		s[i] = uint64(code.Ones(size - 64*i))
	}
	return s
}

// A frame numbers some words or vertices, and says which are compatible.
type frame struct {
	labels []uint64
	stride int
	rows   []uint64
}

func (f *frame) row(v int) set { return f.rows[v*f.stride : (v+1)*f.stride] }

func (w *walker) newFrame(size int) frame {
	stride := (size + 63) / 64
	return frame{w.newSet(size), stride, w.newSet(size * stride)}
}

// firstFrame works out compatibility from the claim itself.
func (w *walker) firstFrame(candidates []code.Word) frame {
	f := w.newFrame(len(candidates))
	for i, c := range candidates {
		f.labels[i] = uint64(c)
	}
	if g := w.claim.Graph; g != nil {
		w.copyRows(&f, f.labels, (g.Order()+63)/64, g.Row)
		return f
	}
	for i, u := range f.labels {
		w.spend(len(f.labels))
		row := f.row(i)
		for j := range row {
			row[j] = farFrom(u, f.labels[64*j:min(64*j+64, len(f.labels))], w.claim.Space.D)
		}
	}
	return f
}

// farFrom sets bit i if words[i] is at distance d or more from u.
func farFrom(u uint64, words []uint64, d int) (far uint64) {
	for i := len(words) - 1; i >= 0; i-- {
		far = 2*far + uint64(d-1-bits.OnesCount64(u^words[i]))>>63
	}
	return far
}

// reorder reads a new order of all the candidates, and uses them up.
func (w *walker) reorder(f *frame, candidates set, size int) frame {
	if size != candidates.size() {
		w.Failf("an order lists %d candidates, but there are %d", size, candidates.size())
	}
	to, order := w.newFrame(size), w.newSet(size)
	for i := range order {
		v := w.readCandidate(candidates)
		candidates.remove(v)
		order[i], to.labels[i] = uint64(v), f.labels[v]
	}
	w.copyRows(&to, order, f.stride, func(v int) []uint64 { return f.row(v) })
	return to
}

// copyRows fills in the rows of f, whose position i is position order[i] of an
// old matrix with the given stride. The matrix is symmetric, so 64 of its rows,
// mirrored, are 64 of its columns.
func (w *walker) copyRows(f *frame, order []uint64, stride int, oldRow func(int) []uint64) {
	defer w.memory.release(w.memory.used)
	squares := w.newSet(64 * stride)
	for j := range f.stride {
		w.spend(len(squares))
		clear(squares)
		for i, v := range order[64*j : min(64*j+64, len(order))] {
			for square, block := range oldRow(int(v)) {
				squares[64*square+i] = block
			}
		}
		for square := range stride {
			mirror((*[64]uint64)(squares[64*square:]))
		}
		for i, v := range order {
			f.rows[i*f.stride+j] = squares[v]
		}
	}
}

// plainMirror moves bit j of square[i] to bit i of square[j].
func plainMirror(square *[64]uint64) {
	old := *square
	for j := range square {
		square[j] = 0
		for i := range old {
			square[j] |= old[i] >> j & 1 << i
		}
	}
}

// mirror is plainMirror in 192 steps in place of 4,096; a test holds the two
// equal. It exchanges each binary digit of i with the same digit of j, for all j
// at once: without is the set of the j that lack the digit.
func mirror(square *[64]uint64) {
	exchange := func(digit int, without uint64) {
		for i := digit; i < 64; i = (i + 1) | digit {
			high, low := square[i&63], square[(i^digit)&63]
			differ := (low>>digit ^ high) & without
			square[i&63], square[(i^digit)&63] = high^differ, low^differ<<digit
		}
	}
	exchange(1, 0x5555555555555555)
	exchange(2, 0x3333333333333333)
	exchange(4, 0x0f0f0f0f0f0f0f0f)
	exchange(8, 0x00ff00ff00ff00ff)
	exchange(16, 0x0000ffff0000ffff)
	exchange(32, 0x00000000ffffffff)
}
