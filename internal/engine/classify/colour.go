package classify

// First-fit colouring, where most of the time goes. Short sets have a loop each,
// which keeps them in registers.

import "math/bits"

// strideFor returns the blocks in a set of so many words.
func strideFor(size int) int {
	if blocks := (size + 63) / 64; blocks > 8 || blocks == 0 {
		return blocks
	}
	return 1 << bits.Len(uint(size-1)/64)
}

// colour takes so many first-fit classes out of rest, and returns how many words
// are left.
func (w *worker) colour(f *frame, rest set, classes int) int {
	size := rest.size()
	w.work += 16 + size*(2+f.stride)/2
	switch {
	case size <= classes:
		clear(rest)
		return 0
	case f.stride == 1:
		rest[0] = colour1(f.near, rest[0], classes)
	case f.stride == 2:
		rest[0], rest[1] = colour2(f.near, rest[0], rest[1], classes)
	case f.stride == 4:
		rest[0], rest[1], rest[2], rest[3] = colour4(f.near, rest[0], rest[1], rest[2], rest[3], classes)
	case f.stride == 8:
		colour8((*[512 * 8]uint64)(f.near), (*[8]uint64)(rest), classes)
	default:
		w.colourLong(f, rest, classes)
	}
	return rest.size()
}

func colour1(near []uint64, a uint64, classes int) uint64 {
	for ; classes > 0 && a != 0; classes-- {
		for open := a; open != 0; open &= near[bits.TrailingZeros64(open)] {
			a &^= open & -open
		}
	}
	return a
}

func colour2(near []uint64, a, b uint64, classes int) (_, _ uint64) {
	for ; classes > 0 && a|b != 0; classes-- {
		openB := b
		for openA := a; openA != 0; {
			row := near[2*bits.TrailingZeros64(openA):][:2]
			a, openA, openB = a&^(openA&-openA), openA&row[0], openB&row[1]
		}
		for ; openB != 0; openB &= near[2*bits.TrailingZeros64(openB)+129] {
			b &^= openB & -openB
		}
	}
	return a, b
}

func colour4(rows []uint64, a, b, c, d uint64, classes int) (_, _, _, _ uint64) {
	near := (*[256 * 4]uint64)(rows)
	for ; classes > 0 && a|b|c|d != 0; classes-- {
		openA, openB, openC, openD := a, b, c, d
		for openA != 0 {
			row := near[4*bits.TrailingZeros64(openA):][:4]
			a, openA, openB, openC, openD = a&^(openA&-openA), openA&row[0], openB&row[1], openC&row[2], openD&row[3]
		}
		for openB != 0 {
			row := near[4*(64+bits.TrailingZeros64(openB)):][:4]
			b, openB, openC, openD = b&^(openB&-openB), openB&row[1], openC&row[2], openD&row[3]
		}
		for openC != 0 {
			row := near[4*(128+bits.TrailingZeros64(openC)):][:4]
			c, openC, openD = c&^(openC&-openC), openC&row[2], openD&row[3]
		}
		for openD != 0 {
			d, openD = d&^(openD&-openD), openD&near[4*(192+bits.TrailingZeros64(openD)&63)+3]
		}
	}
	return a, b, c, d
}

func colour8(near *[512 * 8]uint64, rest *[8]uint64, classes int) {
	for ; classes > 0; classes-- {
		open := *rest
		for i := range open {
			for x := open[i]; x != 0; {
				row := near[8*(i<<6+bits.TrailingZeros64(x)&63):][:8]
				rest[i] &^= x & -x
				x &= row[i]
				open[1] &= row[1]
				open[2] &= row[2]
				open[3] &= row[3]
				open[4] &= row[4]
				open[5] &= row[5]
				open[6] &= row[6]
				open[7] &= row[7]
			}
		}
	}
}

func (w *worker) colourLong(f *frame, rest set, classes int) {
	open := w.memory.newSet(f.stride)
	for ; classes > 0 && rest.last() >= 0; classes-- {
		copy(open, rest)
		for i := range open {
			for x := open[i]; x != 0; {
				rest[i] &^= x & -x
				row := f.row(i<<6 + bits.TrailingZeros64(x))[:len(open)]
				x &= row[i]
				for j := i + 1; j < len(open); j++ {
					open[j] &= row[j]
				}
			}
		}
	}
	w.memory.used -= f.stride
}
