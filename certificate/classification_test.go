package certificate_test

import (
	"io"
	"math/rand/v2"
	"slices"
	"testing"

	"certify/certificate"
	"certify/code"
	"certify/internal/dev/oracle"
	"certify/internal/engine/classify"
	"certify/internal/trusted/spool"
	"certify/internal/trusted/tree"
	"certify/internal/trusted/wire"
)

const (
	list     = int(tree.ListMove)
	counting = int(tree.CountMove)
	symmetry = int(tree.SymmetryMove)
	image    = int(tree.ImageMove)
	branch   = int(tree.BranchMove)
)

func branchOn(j, bit int) int { return int(tree.Column{Coordinate: j, Bit: bit}.Branch()) }
func splitOn(j, bit int) int  { return int(tree.Column{Coordinate: j, Bit: bit}.Split()) }

func classification(s code.Space, bound int, premises []*certificate.Theorem, ints ...int) certificate.Lemma {
	var body wire.Buffer
	body.Int(ints...)
	return lemmaOf(s, bound, certificate.Classification, body, premises...)
}

// fromNothing is a classification whose one root has chosen no word.
func fromNothing(s code.Space, bound int, steps ...int) certificate.Lemma {
	return classification(s, bound, nil, append([]int{0}, steps...)...)
}

func listOf(t *testing.T, s code.Space, size int) *certificate.Theorem {
	t.Helper()
	theorem, err := new(classify.Classifier).List(t.Context(), classify.Question{Space: s, Size: size})
	if err != nil {
		t.Fatal(err)
	}
	return theorem
}

func TestFalseStepsOfAClassification(t *testing.T) {
	pairs := spaceOf(4, 4, 2) // its largest code is 0011, 1100
	wantAccepted(t, fromNothing(pairs, 2, list, branch))
	wantAccepted(t, fromNothing(pairs, 2, counting, 1))
	both := code.Code{0b0011, 0b1100}
	wantAccepted(t, excepting(fromNothing(pairs, 1, branch, branch, image, 0, 0, 1, 2, 3), both))
	for reason, lemma := range map[string]certificate.Lemma{
		"ends too early":       fromNothing(pairs, 1, counting, 1),
		"no code needs":        fromNothing(pairs, 1, branch, branch, branch),
		"words that no code":   fromNothing(pairs, 1, list, branchOn(0, 1)),
		"before the candidate": fromNothing(pairs, 1, splitOn(0, 1)),
		"above the limit":      fromNothing(pairs, 1, list, splitOn(4, 0)),
		"onto no exception":    excepting(fromNothing(pairs, 1, branch, branch, image, 0, 0, 2, 1, 3), both),
		"maps the chosen":      excepting(fromNothing(pairs, 1, branch, image, 0, 0, 1, 2, 3), both),
		"not a symmetry":       excepting(fromNothing(pairs, 1, branch, branch, image, 0b1111, 0, 1, 2, 3), both),
		"is not a symmetry of": fromNothing(pairs, 1, symmetry, 0, 0, 0, 2, 3),
		"does not keep":        fromNothing(pairs, 1, branch, symmetry, 0, 0, 2, 1, 3),
		"changes coordinate 0": fromNothing(spaceOf(4, 2, 2), 0, list, splitOn(0, 1), symmetry, 0, 1, 0, 2, 3),
		"changes coordinate 1": fromNothing(spaceOf(2, 1, 0, 1, 2), 0, list, splitOn(1, 1), symmetry, 0b10, 0, 1),
		"not in order":         excepting(fromNothing(pairs, 2, counting, 1), code.Code{0b0101}, code.Code{0b0011}),
		"not as long as":       classification(pairs, 2, nil, 1, counting, 1),
		"as long as it says":   fromNothing(pairs, 2, int(tree.PartMove), 1, counting, 1),
		"a space with words":   fromNothing(spaceOf(4, 4), 0),
		"at most 4096":         fromNothing(pairs, tree.MaxClassSize),
		"deeper than":          fromNothing(pairs, 1, slices.Repeat([]int{int(tree.PartMove), 0}, tree.MaxDepth)...),
		"128 symmetries":       fromNothing(pairs, 1, slices.Repeat([]int{symmetry, 0, 0, 1, 2, 3}, tree.MaxGenerators+1)...),
		"lists more than":      fromNothing(spaceOf(18, 4, 9), 1, list),
		"a path has more than": fromNothing(spaceOf(40, 4, 20), 1, list),
	} {
		_, err := (&certificate.Checker{Jobs: 1}).Accept(t.Context(), lemma)
		wantRejection(t, reason, err)
	}
}

func TestFalsePremisesOfAClassification(t *testing.T) {
	fano, stars := spaceOf(7, 4, 3), []*certificate.Theorem{searched(t, spaceOf(6, 4, 2))}
	wantAccepted(t, classification(fano, 7, stars, 1, 0))
	wantRejected(t, "ends too early", classification(fano, 6, stars, 1, 0))
	wantRejected(t, "not the space", classification(fano, 7, stars, 0, 0))
	wantRejected(t, "not the space", classification(spaceOf(7, 2, 3), 7, stars, 1, 0))
	// Without translations, a cap on zeros is none on ones.
	wantRejected(t, "ends too early", classification(spaceOf(4, 2, 3), 3, []*certificate.Theorem{searched(t, spaceOf(3, 2, 3))}, 0, 0))
	// The cap holds only once each exception has had its root.
	wantRejected(t, "ends too early", classification(fano, 6, []*certificate.Theorem{listOf(t, spaceOf(6, 4, 2), 3)}, 1, 0))
	even := []*certificate.Theorem{listOf(t, spaceOf(3, 2, 0, 2), 2)}
	wantRejected(t, "do not extend", classification(spaceOf(4, 2, 0, 2), 4, even, 0, 0))
	wantRejected(t, "more words than", classification(spaceOf(4, 2, 0, 2, 4), 0, even, 0, 0))
}

// A search that takes any step that the checker allows must never get a false
// bound through. Each proof grows by one random step while it ends too early.
func TestRandomStepsProveNothingFalse(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	accepted := 0
	for _, s := range []code.Space{
		spaceOf(4, 4, 2), spaceOf(5, 4, 2), spaceOf(6, 4, 3), spaceOf(3, 2, 0, 2), spaceOf(3, 3, 0, 1, 2, 3),
		spaceOf(4, 3, 1, 2), spaceOf(4, 2, 1), spaceOf(5, 4, 1, 3), spaceOf(5, 3, 0, 1, 2, 3),
	} {
		optimum := oracle.Optimum(s)
		for try := range 14 {
			var steps []int
			for range 150 {
				j, bit := random.IntN(s.N), random.IntN(2)
				more := slices.Concat(steps, [][]int{
					{list}, {int(tree.PeelMove(s.N))}, {branch}, {branchOn(j, bit)}, {branchOn(j, bit)}, {splitOn(j, bit)}, {counting, random.IntN(optimum + 1)},
					append([]int{symmetry, random.IntN(1<<s.N) * bit}, random.Perm(s.N)...),
				}[random.IntN(8)])
				_, err := (&certificate.Checker{Jobs: 1}).Accept(t.Context(), fromNothing(s, optimum-try%2, more...))
				if err == nil && try%2 == 1 {
					t.Fatalf("%v ≤ %d is accepted with the steps %v", s, optimum-1, more)
				}
				if err == nil {
					accepted++
					break
				}
				if err.(*certificate.Rejection).Reason == "the data ends too early" { //nolint:errorlint // Accept wraps nothing
					steps = more
				}
			}
		}
	}
	if accepted < 25 {
		t.Errorf("only %d true bounds were proved, so the steps test little", accepted)
	}
}

func TestAListThatLacksAClassIsRejected(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for s, size := range map[code.Space]int{spaceOf(9, 4, 3): 10, spaceOf(8, 4, 0, 2, 4, 6, 8): 9, spaceOf(8, 4, 1, 3): 7, spaceOf(8, 4, 0, 2, 4): 9} {
		whole := listOf(t, s, size)
		body, err := io.ReadAll(whole.Body())
		if err != nil {
			t.Fatal(err)
		}
		for try := range 100 {
			claim, changed := whole.Claim(), slices.Clone(body)
			lost := try % len(claim.Except)
			if claim.Except = slices.Delete(claim.Except, lost, lost+1); try > len(claim.Except) {
				changed[random.IntN(len(body))] = byte(random.IntN(int(tree.LastMove(s.N))))
			}
			lemma := certificate.Lemma{Claim: claim, Rule: whole.Rule(), Premises: whole.Premises(), Body: spool.Bytes(changed)}
			_, err := (&certificate.Checker{Jobs: 1 + try%4}).Accept(t.Context(), lemma)
			wantRejection(t, "", err)
		}
	}
}

func TestRankinAgreesWithBruteForce(t *testing.T) {
	met := 0
	for n := range 9 {
		for d := 1; d <= n+1; d++ {
			for w := range n + 1 {
				s := spaceOf(n, d, w)
				if _, err := new(certificate.Checker).Accept(t.Context(), lemmaOf(s, n, certificate.Rankin, nil)); err != nil {
					continue
				}
				if optimum := oracle.Optimum(s); optimum > n {
					t.Errorf("%v is %d, but is accepted as at most %d", s, optimum, n)
				} else if optimum == n {
					met++
				}
			}
		}
	}
	if met == 0 {
		t.Error("the bound is never met")
	}
	wantRejected(t, "not below the average", lemmaOf(spaceOf(8, 4, 4), 8, certificate.Rankin, nil)) // 14 words, and w² = nλ
	wantRejected(t, "one positive weight", lemmaOf(spaceOf(7, 4, 0, 4), 7, certificate.Rankin, nil))
	wantRejected(t, "gives the bound 7", lemmaOf(spaceOf(7, 4, 3), 6, certificate.Rankin, nil))
}
