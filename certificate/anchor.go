package certificate

// Anchor: AllOnes for a list of codes. It turns a list under translations, which
// is short, into one for bounded weights.
//
// Take a code C with one word more than the bound. No weight exceeds n-d, so the
// complements of its words and the zero word form a code D of the premise's space,
// which is above the premise's bound. D then contains the image of an exception e
// under a symmetry, and is no larger than e, so it is that image. Some word c of e
// goes to zero, which makes the symmetry a permutation after adding c. So C is a
// permutation of the complements of u + c, for the other words u of e. The proof
// maps that code onto an exception of the claim, for each e and each c.

import (
	"fmt"
	"slices"

	"certify/code"
)

func deriveAnchor(p *proof) int {
	p.checkAllOnesFits()
	image := p.claim.Space.Complement()
	image.Weights |= 1
	if bound := p.boundOn(image) - 1; bound > p.claim.Bound {
		return bound
	}
	p.checkOrder()
	list := p.premises[0].Except
	p.descend(func(d *descent) {
		for _, e := range list {
			if len(e) != d.claim.Bound+2 {
				d.Failf("an exception of the premise has %d words, not %d", len(e), d.claim.Bound+2)
			}
			d.part(d.Int("the length of a root", maxBound), func(d *descent) { d.anchor(e) })
		}
	})
	p.detail = fmt.Sprintf("codes anchored at each of their words: %d", len(list))
	return p.claim.Bound
}

// anchor moves each word of e in turn to all ones, and finds the others listed.
func (d *descent) anchor(e code.Code) {
	for i, c := range e {
		d.excepted(slices.Concat(e[:i], e[i+1:]).Translated(c ^ code.Ones(d.claim.Space.N)))
	}
}
