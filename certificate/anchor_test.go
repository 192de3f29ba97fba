package certificate_test

import (
	"slices"
	"testing"

	"certify/certificate"
	"certify/code"
	"certify/internal/dev/oracle"
	"certify/internal/trusted/wire"
)

func anchoring(s code.Space, bound int, premise *certificate.Theorem, ints ...int) certificate.Lemma {
	var body wire.Buffer
	body.Int(ints...)
	return lemmaOf(s, bound, certificate.Anchor, body, premise)
}

func TestFalseAnchors(t *testing.T) {
	// Two even words of length 3 are 000 and 011 or so. With either at all ones, the other is 100.
	light, pairs := spaceOf(3, 2, 1), listOf(t, spaceOf(3, 2, 0, 2), 2)
	pair := pairs.Claim().Except[0]
	one, stay := code.Code{pair[0] ^ pair[1] ^ 0b111}, []int{0, 0, 1, 2}
	steps := slices.Concat([]int{0}, stay, stay)
	wantAccepted(t, excepting(anchoring(light, 0, pairs, steps...), one))
	for reason, lemma := range map[string]certificate.Lemma{
		"onto no exception":      anchoring(light, 0, pairs, steps...),
		"ends too early":         excepting(anchoring(light, 0, pairs, steps[:5]...), one),
		"not a symmetry":         excepting(anchoring(light, 0, pairs, 0, 0b11, 0, 1, 2), one),
		"has 2 words, not 3":     excepting(anchoring(light, 1, pairs, steps...), one),
		"not in order":           excepting(anchoring(light, 0, pairs, steps...), code.Code{0b100}, code.Code{0b001}),
		"not as long as":         excepting(anchoring(light, 0, pairs, slices.Concat([]int{9}, stay, stay, []int{0})...), one),
		"cannot be added":        anchoring(spaceOf(3, 2, 1, 3), 3, listOf(t, spaceOf(3, 2, 0, 2), 5)),
		"to words of weight -1":  anchoring(spaceOf(3, 4), 0, listOf(t, spaceOf(3, 2, 0, 2), 5)),
		"gives the bound 3":      anchoring(light, 2, listOf(t, spaceOf(3, 2, 0, 2), 5)),
		"is about A(3,2,2)":      anchoring(light, 2, listOf(t, spaceOf(3, 2, 2), 4)), // it lacks the zero word
		"is about A(3,2,{0,3})":  anchoring(light, 1, listOf(t, spaceOf(3, 2, 0, 3), 3)),
		"is about A(3,3)":        anchoring(light, 1, listOf(t, spaceOf(3, 3, 0, 1, 2, 3), 3)),
		"is about A(2,2,{0,2})":  anchoring(light, 1, listOf(t, spaceOf(2, 2, 0, 2), 3)),
		"takes one premise, not": lemmaOf(light, 0, certificate.Anchor, nil),
	} {
		wantRejected(t, reason, lemma)
	}
}

// Whatever the premise, an accepted bound without exceptions must be true.
func TestAnchorAgreesWithBruteForce(t *testing.T) {
	met := 0
	for n := 1; n <= 5; n++ {
		for d := 2; d <= n; d++ {
			whole := code.Unrestricted(n, d).Space()
			premise := listOf(t, whole, oracle.Optimum(whole)+1)
			for weights := range code.Weights(2) << n {
				s := code.Space{N: n, D: d, Weights: weights}
				if _, err := new(certificate.Checker).Accept(t.Context(), anchoring(s, premise.Bound()-1, premise)); err != nil {
					continue
				}
				if optimum := oracle.Optimum(s); optimum >= premise.Bound() {
					t.Errorf("%v is %d, but is accepted as less than %d", s, optimum, premise.Bound())
				} else if optimum == premise.Bound()-1 {
					met++
				}
			}
		}
	}
	if met == 0 {
		t.Error("the bound is never met")
	}
}
