package certificate

// Count: Johnson's argument of 1962 on the further words of a node.
//
// Let r of them be needed, and s of those have a one at coordinate j. Their
// distances add up to Σ s(r − s), which is at least d·r(r − 1)/2. For any
// integer t, chosen for each coordinate,
//
//	s(r − s) = (r − 2t − 1)s + t(t + 1) − (s − t)(s − t − 1).
//
// The first terms add up to the gains of the further words, where a word gains
// r − 2t − 1 for each of its ones. The last is the coordinate's penalty. With the
// best gain for each word and the least penalty that the rooms allow, the sum has
// some distance to spare. No word and no coordinate can lose more than that.
//
// The step gives the number q of ones that it expects in a coordinate of the
// whole code, and t is q less the chosen ones. So gains are equal within an orbit.

import (
	"math/bits"

	"certify/code"
)

func (d *descent) count(node *partial, q int) {
	s, r := d.claim.Space, node.need
	d.spend(s.N * (node.size() + d.claim.Bound))
	var t, least [code.MaxLength]int
	penalty := func(j, ones int) int { return (ones - t[j]) * (ones - t[j] - 1) }
	spare := -s.D * r * (r - 1) / 2
	for j := range s.N {
		t[j] = q
		for _, w := range node.chosen {
			t[j] -= int(w >> j & 1)
		}
		least[j] = penalty(j, min(max(t[j], r-int(node.room[0][j])), int(node.room[1][j])))
		spare += t[j]*(t[j]+1) - least[j]
	}
	gain := func(u code.Word) (sum int) {
		for ; u != 0; u &= u - 1 {
			sum += r - 2*t[bits.TrailingZeros64(uint64(u))] - 1
		}
		return sum
	}
	best := 0 // any number will do if there is no candidate
	for i, u := range node.words() {
		if g := gain(u); i == 0 || g > best {
			best = g
		}
	}
	spare += r * best
	node.drop(func(u code.Word) bool { return best-gain(u) > spare })
	for j := range s.N {
		fewest, most := r-int(node.room[0][j]), int(node.room[1][j])
		for fewest <= most && penalty(j, fewest)-least[j] > spare {
			fewest++
		}
		for fewest <= most && penalty(j, most)-least[j] > spare {
			most--
		}
		node.room[0][j], node.room[1][j] = int16(r-fewest), int16(most)
	}
}
