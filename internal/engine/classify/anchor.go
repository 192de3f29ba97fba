package classify

// Where the all-ones word can just be added, the codes are those of one word more
// with any weights, each seen from each of its words. Translations make that list
// far shorter, and far quicker to find.

import (
	"slices"

	"certify/certificate"
	"certify/code"
)

// Lists reports whether a rule is one by which this package proves its lists.
func Lists(r certificate.Rule) bool {
	return r == certificate.Classification || r == certificate.Anchor
}

// unanchored returns the question whose codes are those of q, complemented, and
// the zero word, if there is one.
func (q Question) unanchored() (whole Question, ok bool) {
	s, all := q.Space, code.WeightRange(0, q.Space.N)
	if s.Weights.OneParity() {
		all &= code.EvenWeights
	}
	whole = Question{code.Space{N: s.N, D: s.D, Weights: all}, q.Size + 1}
	return whole, s.Weights.Min() < s.Weights.Max() && s.Complement().Weights == all&code.WeightRange(s.D, s.N) && whole.Size <= MaxSize
}

func (q approach) anchored() bool {
	_, ok := q.unanchored()
	return ok && q.Size > fewWords && q.strategy != evenHanded
}

// anchor files the codes that are left when a word of c is moved to all ones.
func (w *worker) anchor(c code.Code) {
	for i := 0; i < len(c) && !w.ended; i++ {
		w.chosen = slices.Concat(c[:i], c[i+1:]).Translated(c[i] ^ code.Ones(w.Space.N))
		w.file()
	}
}
