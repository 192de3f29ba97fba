package certificate

import (
	"math/rand/v2"
	"slices"
	"testing"

	"certify/code"
)

// listedAtRandom returns a node that has listed some words of length 10.
func listedAtRandom(t *testing.T, random *rand.Rand, peel bool) (*descent, *partial) {
	d := &descent{proof: proof{ctx: t.Context(), claim: Claim{Space: code.Unrestricted(10, 2+random.IntN(6)).Space()}}, crew: &crew{share: 1 << 16}}
	node := new(partial)
	for _, u := range random.Perm(1 << 10)[:random.IntN(200)] {
		node.candidates = append(node.candidates, code.Word(u))
	}
	d.list(node, peel)
	return d, node
}

func TestTheOrdersAreAsSpecified(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for try := range 20 {
		d, node := listedAtRandom(t, random, try%2 == 1)
		words := node.words()
		for end, last := range words {
			counted := words[:max(end+1, len(words)*(1-try%2))]
			key := func(u code.Word) code.Word {
				for _, v := range counted {
					if (u & 1023).Distance(v) < d.claim.Space.D {
						u += 1024
					}
				}
				return u
			}
			if most := key(last); slices.ContainsFunc(words[:end], func(u code.Word) bool { return key(u) >= most }) {
				t.Fatalf("try %d: word %d of %v is out of place", try, end, words)
			}
		}
	}
}

func TestUncolourIsFirstFit(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 200 {
		d, node := listedAtRandom(t, random, true)
		node.drop(func(code.Word) bool { return random.IntN(3) == 0 })
		classes, want := random.IntN(node.size()/2+2), slices.Clone(node.open)
		for range classes {
			node.roster.plainFirstFit(make(set, len(want)), want)
		}
		if d.uncolour(node.roster, node.open, classes); !slices.Equal(node.open, want) {
			t.Fatalf("%d classes leave %x, not %x", classes, node.open, want)
		}
	}
}
