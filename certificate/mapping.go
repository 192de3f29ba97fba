package certificate

import "certify/code"

// Puncture, Parity and AllOnes each turn every code of the claim's space into
// a code of the premise's space, which is at least as large.

// Puncture: delete the last coordinate. Distances fall by at most one, so for
// d ≥ 2 the words stay distinct, and each weight stays or falls by one.
func derivePuncture(p *proof) int {
	s := p.claim.Space
	if s.N < 1 || s.D < 2 {
		p.Failf("puncturing needs a coordinate and a distance of at least 2")
	}
	return p.boundOn(code.Space{N: s.N - 1, D: s.D - 1, Weights: (s.Weights | s.Weights>>1) & code.WeightRange(0, s.N-1)})
}

// Parity: append the bit that gives every word the stated parity. Distances do
// not fall and all become even, so an odd d rises by one. Words that all have
// one parity need no bit.
func deriveParity(p *proof) int {
	const noBit = 2
	s := p.claim.Space
	s.D += s.D % 2
	if parity := p.Int("the parity", noBit); parity != noBit {
		s.N, s.Weights = s.N+1, (s.Weights|s.Weights<<1)&(code.EvenWeights<<parity)
	} else if !s.Weights.OneParity() {
		p.Failf("the weights are not all of one parity")
	}
	return p.boundOn(s)
}

// AllOnes: if no weight exceeds n-d, the all-ones word is at distance at least
// d from every word, and adding it gives a code with one word more.
func deriveAllOnes(p *proof) int {
	p.checkAllOnesFits()
	s := p.claim.Space
	s.Weights |= 1 << s.N
	return p.boundOn(s) - 1
}

func (p *proof) checkAllOnesFits() {
	if s := p.claim.Space; s.D > s.N || s.Weights.Max() > s.N-s.D {
		p.Failf("the all-ones word cannot be added to words of weight %d", s.Weights.Max())
	}
}

// boundOn returns the bound of the only premise, which must cover every code
// in image.
func (p *proof) boundOn(image code.Space) int {
	if len(p.premises) != 1 {
		p.Failf("the rule takes one premise, not %d", len(p.premises))
	}
	have := p.premises[0].Space
	if have.N != image.N || have.D > image.D || image.Weights&^have.Weights != 0 {
		p.Failf("the rule needs a bound on %v, but the premise is about %v", image, have)
	}
	return p.premises[0].Bound
}
