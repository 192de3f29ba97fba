package classify

import (
	"math/bits"
	"slices"

	"certify/code"
	"certify/internal/trusted/tree"
)

// A set holds positions in a frame, one bit each.
type set []uint64

func (s set) has(v int) bool { return s[v>>6]>>(v&63)&1 == 1 }
func (s set) remove(v int)   { s[v>>6] &^= 1 << (v & 63) }

func (s set) size() (size int) {
	for _, block := range s {
		size += bits.OnesCount64(block)
	}
	return size
}

// last returns the greatest member, or -1.
func (s set) last() int {
	for i := len(s) - 1; i >= 0; i-- {
		if s[i] != 0 {
			return i<<6 + bits.Len64(s[i]) - 1
		}
	}
	return -1
}

func (s set) intersect(a, b set) {
	for i := range s {
		s[i] = a[i] & b[i]
	}
}

func (s set) subtract(a, b set) {
	for i := range s {
		s[i] = a[i] &^ b[i]
	}
}

// A stack hands out sets, which last until used is set back past them.
type stack struct {
	block []uint64
	used  int
}

// newSet returns a set of so many blocks, with any members.
func (m *stack) newSet(blocks int) set {
	if m.used += blocks; m.used > len(m.block) {
		m.block = make([]uint64, m.used+m.used/2)
	}
	return m.block[m.used-blocks : m.used : m.used]
}

func (m *stack) fullSet(size int) set {
	s := m.newSet(strideFor(size))
	for i := range s {
		s[i] = uint64(code.Ones(max(size-64*i, 0)))
	}
	return s
}

// A frame numbers the listed candidates.
type frame struct {
	words   []code.Word
	stride  int
	weight  int      // in the words that the checker holds, with the frames above
	near    []uint64 // row v: the other words that are too close to v
	columns []uint64 // row 2j + b: the words with bit b at coordinate j

	position map[code.Word]int // made when first needed
}

func (f *frame) row(v int) set { return f.near[v*f.stride:][:f.stride] }

func (f *frame) column(c tree.Column) set {
	return f.columns[(2*c.Coordinate+c.Bit)*f.stride:][:f.stride]
}

// members appends the words of s to list.
func (f *frame) members(list []code.Word, s set) []code.Word {
	for i, block := range s {
		for ; block != 0; block &= block - 1 {
			list = append(list, f.words[i<<6+bits.TrailingZeros64(block)])
		}
	}
	return list
}

// find returns the position of u in s, or -1.
func (f *frame) find(u code.Word, s set) int {
	if f.position == nil {
		f.position = make(map[code.Word]int, len(f.words))
		for v, word := range f.words {
			f.position[word] = v
		}
	}
	if v, listed := f.position[u]; listed && s.has(v) {
		return v
	}
	return -1
}

// closeTo sets bit i if words[i] is at a distance below d from u.
func closeTo(u code.Word, words []code.Word, d int) (near uint64) {
	for i := len(words) - 1; i >= 0; i-- {
		near = 2*near + uint64(u.Distance(words[i])-d)>>63
	}
	return near
}

// A key is a count of close words, in units of keyUnit, and then a position.
const keyUnit = 1 << 32

// keys sorts the words, and returns the key of each, unless the walk ends.
func (w *worker) keys(words []code.Word) []uint64 {
	slices.Sort(words)
	d, keys := w.Space.D, w.memory.newSet(len(words))
	for i := 0; i < len(words) && !w.interrupted(i); i++ {
		u, key := words[i], uint64(i)
		for k, v := range words[:i] {
			near := uint64(u.Distance(v)-d) >> 63 * keyUnit
			keys[k] += near
			key += near
		}
		keys[i] = key
	}
	return keys
}

// peel fills the places from the last, each with the greatest of the words that
// are close to the most of those without a place. It uses up words and keys.
func (w *worker) peel(words []code.Word, keys []uint64) []code.Word {
	d, order, best := w.Space.D, make([]code.Word, len(words)), uint64(0)
	for _, key := range keys {
		best = max(best, key)
	}
	for end := len(words) - 1; end >= 0 && !w.interrupted(end); end-- {
		at := slices.Index(keys, best)
		u := words[at]
		order[end], words[at], keys[at], best = u, words[end], keys[end], 0
		for k, v := range words[:end] {
			keys[k] -= uint64(u.Distance(v)-d) >> 63 * keyUnit
			best = max(best, keys[k])
		}
	}
	return order
}

// list writes a step that lists the words, and returns the frame that it makes
// below one of the given weight. It returns nil if the walk ends.
func (w *worker) list(words []code.Word, above int) *frame {
	size, d := len(words), w.Space.D
	f := &frame{stride: strideFor(size), weight: above + tree.RosterWeight(size)}
	switch keys := w.keys(words); {
	case w.overflows(f.weight + size):
		return nil
	case w.strategy == evenHanded:
		w.steps.Int(int(tree.ListMove))
		f.words = evenOrder(words, keys)
	default:
		w.steps.Int(int(tree.PeelMove(w.Space.N)))
		f.words = w.peel(words, keys)
	}
	f.near, f.columns = w.memory.newSet(64*f.stride*f.stride), w.memory.newSet(2*w.Space.N*f.stride)
	clear(f.columns)
	for v, u := range f.words {
		row := f.row(v)
		for i := range row {
			row[i] = closeTo(u, f.words[min(64*i, size):min(64*i+64, size)], d)
		}
		row.remove(v)
		for j := range w.Space.N {
			f.columns[(2*j+int(u>>j&1))*f.stride+v>>6] |= 1 << (v & 63)
		}
		if w.interrupted(size) {
			return nil
		}
	}
	return f
}
