package certificate

// Classification: an exhaustive search that starts from the classified codes of
// one length less, and counts the words in each column as it goes.
//
// Call a code bad if it has exactly one word more than the bound, and holds no
// image of an exception. If there is none the claim holds, and symmetries map
// bad codes to bad codes. A column is a coordinate and a bit; a code's words
// with that bit there are a code of the shortened space.
//
// Each premise is a claim on that space, with a bound k. If a bad code had more
// than k words in a column, a symmetry would move the column to the last
// coordinate and one of the premise's exceptions into the code. So once no bad
// code contains any of those, k is a cap on all columns of that bit. Premises
// come in falling order of k, each is searched under the caps of those before,
// and the last caps as a rule leave no room for any code.
//
// partial.go says what a node of the search is, and descent.go has the steps.

import (
	"fmt"
	"slices"

	"certify/code"
	"certify/internal/trusted/tree"
)

func deriveClassification(p *proof) int {
	s, size := p.claim.Space, p.claim.Bound+1
	if size > tree.MaxClassSize || s.Weights == 0 {
		p.Failf("a classification takes a space with words, and codes of at most %d of them", tree.MaxClassSize)
	}
	p.checkOrder()
	bits := make([]int, len(p.premises))
	for i, premise := range p.premises {
		bits[i] = p.Int("the bit of a column", 1)
		p.checkShortened(premise, bits[i])
	}
	caps, roots := [2]int{size, size}, 0
	p.descend(func(d *descent) {
		for i, premise := range p.premises {
			d.roots(premise.Except, code.Word(bits[i])<<(s.N-1), caps)
			roots += len(premise.Except)
			caps[bits[i]] = min(caps[bits[i]], premise.Bound)
			if s.Translations() != code.NoTranslations { // one of which flips the last coordinate
				caps[1-bits[i]] = caps[bits[i]]
			}
		}
		d.roots([]code.Code{nil}, 0, caps)
	})
	p.detail = fmt.Sprintf("shorter codes extended: %d", roots)
	return p.claim.Bound
}

func (p *proof) checkOrder() {
	if !slices.IsSortedFunc(p.claim.Except, slices.Compare) {
		p.Failf("the exceptions are not in order")
	}
}

// checkShortened checks that the premise speaks of the words that end in bit, and
// that its symmetries extend to the claim's space.
func (p *proof) checkShortened(premise Claim, bit int) {
	s := p.claim.Space
	short := code.Space{N: s.N - 1, D: s.D, Weights: s.Weights >> bit & code.WeightRange(0, s.N-1)}
	if s.N < 2 || premise.Space != short {
		p.Failf("%v is not the space of the words that end in %d", premise.Space, bit)
	}
	if len(premise.Except) > 0 && short.Translations() > s.Translations() {
		p.Failf("the symmetries of %v do not extend to %v", short, s)
	}
}

// roots checks that no bad code contains one of the codes, with last added to
// each word. Neighbours in a list begin alike, so they share their first nodes.
func (d *descent) roots(codes []code.Code, last code.Word, caps [2]int) {
	const mostShared, fewCandidates = 16, 1 << 16
	stem := []*partial{d.wholeSpace(caps)} // stem[k] has chosen the first k words
	for i, words := range codes {
		if len(words) > d.claim.Bound+1 {
			d.Failf("an exception of a premise has more words than a bad code")
		}
		shared, next := 0, codes[min(i+1, len(codes)-1)]
		for shared < min(len(words), len(next), mostShared) && words[shared] == next[shared] {
			shared++
		}
		for k := len(stem) - 1; k < shared && len(stem[k].candidates) <= fewCandidates; k++ {
			stem = append(stem, d.take(stem[k].clone(), words[k]|last))
		}
		start := stem[len(stem)-1]
		d.spend(len(start.candidates) + len(words)*d.claim.Space.N)
		d.part(d.Int("the length of a root", maxBound), func(d *descent) {
			node := start.clone()
			for _, w := range words[len(node.chosen):] {
				d.take(node, w|last)
			}
			d.node(node)
		})
		stem = stem[:min(len(stem), shared+1)]
	}
}
