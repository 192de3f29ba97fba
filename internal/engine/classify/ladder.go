package classify

// Which shorter codes to list. A code cannot have few zeros and few ones in the
// same column, nor few of either in all columns, so some column is full enough to
// hold a listed code. Each list that is extended lowers the cap of its bit, and
// the caps must end so low that they leave no code.

import (
	"slices"

	"certify/code"
)

// fewWords is the size of the codes that are listed from nothing.
const fewWords = 2

// A rung is a list of the codes in a column.
type rung struct {
	Question
	bit int
}

// A tally is what a ladder needs to know of a list.
type tally struct {
	classes float64
	burden  float64 // those, and the greatest burden of a list that was extended to find them
}

// A counter makes or estimates a list. It gives up by returning false.
type counter func(Question) (t tally, known bool)

// ladder returns the lists to extend, in order, and whether count gave all that
// it asked for. With the same tallies it is the same every time.
func (q approach) ladder(count counter) (rungs []rung, known bool) {
	switch sides := q.sides(); {
	case q.anchored():
		whole, _ := q.unanchored()
		_, known = count(whole)
		return []rung{{Question: whole}}, known
	case q.direct():
		return nil, true
	case len(sides) == 1:
		return q.climb(sides[0], q.fullest(sides[0]), count)
	case q.strategy == evenHanded:
		return q.evenLadder(count)
	case q.rungs != "":
		return q.recorded(count)
	}
	return q.descend(count)
}

func (q Question) rung(bit, size int) rung {
	s := q.Space
	return rung{Question{code.Space{N: s.N - 1, D: s.D, Weights: s.Weights >> bit & code.WeightRange(0, s.N-1)}, size}, bit}
}

// fullest returns how many words with the bit each code has in some column.
func (q Question) fullest(bit int) int {
	if q.Space.Translations() != code.NoTranslations {
		return (q.Size + 1) / 2
	}
	return (q.Size*q.least(bit) + q.Space.N - 1) / q.Space.N
}

// below returns the caps once the codes of r have been extended.
func (q Question) below(r rung, caps [2]int) [2]int {
	if caps[r.bit] = r.Size - 1; q.Space.Translations() != code.NoTranslations {
		caps[1-r.bit] = caps[r.bit]
	}
	return caps
}

// climb returns the lists from a size up to the first empty one, largest first.
func (q Question) climb(bit, size int, count counter) (rungs []rung, known bool) {
	for t := (tally{classes: 1}); size <= q.Size && t.classes > 0; size++ {
		rungs = append(rungs, q.rung(bit, size))
		if t, known = count(rungs[len(rungs)-1].Question); !known {
			return nil, false
		}
	}
	slices.Reverse(rungs)
	return rungs, true
}

// descend lowers both caps, each time the one whose last list was the lighter
// burden. One word less makes a list ten to a hundred times longer, so an even split
// between the bits can cost thousands of times more.
func (q Question) descend(count counter) (rungs []rung, known bool) {
	const margin = 1.15 // above a bit's share of the words, where lists are empty or short
	var (
		caps        [2]int
		share, last [2]float64
		empty       [2][]rung // the lowest list of a bit that is known to be empty
	)
	note := func(r rung) bool {
		t, known := count(r.Question)
		if last[r.bit] = t.burden; t.classes == 0 {
			empty[r.bit] = []rung{r}
		} else {
			rungs = append(rungs, r)
		}
		caps[r.bit] = r.Size - 1
		return known
	}
	for bit := range caps {
		share[bit] = float64(q.rung(bit, 0).Space.Size()) / float64(q.Space.Size())
		top, known := q.climb(bit, min(int(margin*share[bit]*float64(q.Size))+1, q.Size), count)
		if !known || slices.ContainsFunc(top, func(r rung) bool { return !note(r) }) {
			return nil, false
		}
	}
	for caps[0]+caps[1] >= q.Size && caps[0] >= q.fullest(0) && caps[1] >= q.fullest(1) && caps[0]*caps[1] > 0 {
		bit := 0
		if last[1] < last[0] || last[1] == last[0] && float64(caps[1])*share[0] > float64(caps[0])*share[1] {
			bit = 1
		}
		if !note(q.rung(bit, caps[bit])) {
			return nil, false
		}
	}
	return slices.Concat(empty[0], empty[1], rungs), true
}

// sides returns the bits whose columns are to be capped. Codes with few ones are
// fewest, so a constant weight takes its rarer bit. A range of weights takes the
// bit of which each word has clearly more than half, if there is one.
func (q approach) sides() []int {
	s, many := q.Space, q.Space.N+2
	if q.strategy == evenHanded {
		many = s.N
	}
	switch constant := s.Weights.Min() == s.Weights.Max(); {
	case s.Translations() != code.NoTranslations:
		return []int{0}
	case constant && q.least(1) <= q.least(0):
		return []int{1}
	case constant || 2*q.least(0) >= many:
		return []int{0}
	case 2*q.least(1) >= many:
		return []int{1}
	}
	return []int{1, 0}
}

// direct reports whether the codes are to be listed from nothing: they are tiny,
// or the shorter ones cannot be used.
func (q approach) direct() bool {
	if q.Size <= fewWords || q.Space.N < 2 {
		return true
	}
	sides := q.sides()
	return slices.ContainsFunc(sides, func(bit int) bool {
		short := q.rung(bit, q.fullest(bit))
		return short.Size == 0 && len(sides) == 1 || short.Space.Weights == 0 || short.Space.Translations() > q.Space.Translations()
	})
}
