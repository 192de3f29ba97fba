package classify

import (
	"fmt"

	"certify/code"
)

// A Question asks for the codes of one size in a space.
type Question struct {
	Space code.Space
	Size  int
}

func (q Question) String() string { return fmt.Sprintf("%d words in %v", q.Size, q.Space) }

// MaxSize is the most words of a code that is classified.
const MaxSize = 1 << 10

// Validate reports a question that cannot be asked.
func (q Question) Validate() error {
	switch err := q.Space.Validate(); {
	case err != nil:
		return err
	case q.Space.N == 0 || q.Space.Weights == 0 || q.Size < 1:
		return fmt.Errorf("there is nothing to classify in %v", q)
	case q.Size > MaxSize:
		return &code.LimitError{What: "the size of the codes to classify", Size: q.Size, Limit: MaxSize}
	}
	return nil
}

// least returns the fewest coordinates at which a word has the bit.
func (q Question) least(bit int) int {
	if bit == 1 {
		return q.Space.Weights.Min()
	}
	return q.Space.N - q.Space.Weights.Max()
}

// expectedOnes returns the number of ones in a column that gives the words the
// greatest sum of distances.
func (q Question) expectedOnes() int {
	n := q.Space.N
	return min(max(q.Size/2, q.Size*q.least(1)/n), q.Size*(n-q.least(0))/n)
}

// tight reports whether the distances can on average exceed the least by so
// little that adding them up pays.
func (q Question) tight() bool {
	const perWord = 6
	m, n, ones := q.Size, q.Space.N, q.expectedOnes()
	slope := m - 2*ones - 1
	most := max(slope*m*q.least(1), slope*m*(n-q.least(0))) + n*ones*(ones+1)
	return most-q.Space.D*m*(m-1)/2 < perWord*m
}
