package classify_test

import (
	"fmt"
	"slices"
	"testing"

	"certify/code"
	"certify/internal/engine/classify"
)

func permutations(n int) [][]uint8 {
	if n == 0 {
		return [][]uint8{nil}
	}
	var all [][]uint8
	for _, shorter := range permutations(n - 1) {
		for i := range n {
			all = append(all, slices.Insert(slices.Clone(shorter), i, uint8(n-1)))
		}
	}
	return all
}

// countClasses counts the codes of a size up to symmetry, by listing them all.
func countClasses(s code.Space, size int) int {
	var group []code.Isometry
	for _, perm := range permutations(s.N) {
		for shift := range code.Word(1) << s.N {
			if g := (code.Isometry{Perm: perm, Shift: shift}); g.Preserves(s) {
				group = append(group, g)
			}
		}
	}
	words, seen, classes := slices.Sorted(s.All()), map[string]bool{}, 0
	var extend func(c code.Code, from int)
	extend = func(c code.Code, from int) {
		for i := from; i < len(words) && len(c) < size; i++ {
			if !slices.ContainsFunc(c, func(w code.Word) bool { return w.Distance(words[i]) < s.D }) {
				extend(append(c, words[i]), i+1)
			}
		}
		if len(c) < size || seen[fmt.Sprint(c)] {
			return
		}
		classes++
		for _, g := range group {
			image := make(code.Code, size)
			for i, w := range c {
				image[i] = g.Apply(w)
			}
			slices.Sort(image)
			seen[fmt.Sprint(image)] = true
		}
	}
	extend(nil, 0)
	return classes
}

func classes(t *testing.T, c *classify.Classifier, s code.Space, size int) []code.Code {
	t.Helper()
	list, err := c.List(t.Context(), classify.Question{Space: s, Size: size})
	if err != nil {
		t.Fatalf("%d words in %v: %v", size, s, err)
	}
	return list.Claim().Except
}

func even(n, d int) code.Space {
	return code.Space{N: n, D: d, Weights: code.WeightRange(0, n) & code.EvenWeights}
}

func TestListsHaveOneCodeOfEachClass(t *testing.T) {
	spaces := []code.Space{
		even(5, 2), even(6, 4), code.Constant(6, 2, 2).Space(), code.Constant(7, 4, 3).Space(), code.Constant(6, 4, 4).Space(),
		code.Bounded(6, 3, 3).Space(), {N: 7, D: 4, Weights: 0b1010}, {N: 7, D: 4, Weights: 0b10101}, // anchored, or with anchored columns
	}
	for n := 1; n <= 5; n++ {
		for d := max(1, n-2); d <= n; d++ {
			for weights := code.Weights(1); weights < 2<<n; weights += code.Weights(max(1, 2*n-7)) {
				if s := (code.Space{N: n, D: d, Weights: weights}); n < 5 || s.Size() < 22 {
					spaces = append(spaces, s)
				}
			}
		}
	}
	var c classify.Classifier
	for _, s := range spaces {
		for size, want := 1, 1; want > 0 && size <= 8; size++ {
			want = countClasses(s, size)
			if got := len(classes(t, &c, s, size)); got != want {
				t.Errorf("%v has %d classes of size %d, but %d are listed", s, want, size, got)
			}
		}
	}
}

// The counts are from the Handbook of Combinatorial Designs, and from Östergård,
// Baicheva and Kolev (1999).
func TestPublishedCounts(t *testing.T) {
	for _, c := range []struct {
		space         code.Space
		size, classes int
	}{
		{code.Constant(9, 4, 3).Space(), 12, 1}, {code.Constant(13, 4, 3).Space(), 26, 2}, {code.Constant(15, 4, 3).Space(), 35, 80},
		{code.Constant(10, 4, 4).Space(), 30, 1}, {code.Constant(15, 8, 7).Space(), 15, 5}, {code.Constant(21, 8, 5).Space(), 21, 1},
		{code.Unrestricted(8, 3).Space(), 20, 5}, {even(10, 4), 40, 1}, {code.Constant(21, 10, 7).Space(), 14, 0},
	} {
		if got := len(classes(t, &classify.Classifier{Jobs: 3}, c.space, c.size)); got != c.classes {
			t.Errorf("%v has %d classes of size %d, but %d are listed", c.space, c.classes, c.size, got)
		}
	}
}
