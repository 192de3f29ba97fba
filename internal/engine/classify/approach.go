package classify

import (
	"math"

	"certify/code"
	"certify/internal/trusted/wire"
)

// An approach is a question, and all that decides which node a path names.
type approach struct {
	Question
	strategy strategy
	// rungs is a ladder that was chosen by descend, encoded, or empty. The choice
	// depends on how the shorter lists were proved, which a library can change
	// between two runs.
	rungs string
}

func newApproach(q Question) approach { return approach{Question: q, strategy: current} }

// descends reports whether the ladder is a choice.
func (q approach) descends() bool {
	return q.strategy != evenHanded && !q.anchored() && !q.direct() && len(q.sides()) == 2
}

// record keeps to a ladder from now on.
func (q *approach) record(rungs []rung) {
	if q.descends() {
		var b wire.Buffer
		b.Int(len(rungs))
		for _, r := range rungs {
			b.Int(r.bit, r.Size)
		}
		q.rungs = string(b)
	}
}

func (q approach) readRungs(r *wire.Reader) (rungs []rung) {
	for range r.Int("the number of shorter lists", 2*q.Size) {
		rungs = append(rungs, q.rung(r.Int("a bit", 1), r.Int("a size", q.Size)))
		wire.Abort(rungs[len(rungs)-1].Validate())
	}
	return rungs
}

// recorded is ladder, once that has been recorded.
func (q approach) recorded(count counter) (rungs []rung, known bool) {
	rungs = q.readRungs(wire.NewBytesReader([]byte(q.rungs), 0)) // which record wrote
	for _, r := range rungs {
		if _, known = count(r.Question); !known {
			return nil, false
		}
	}
	return rungs, true
}

func (q approach) append(b *wire.Buffer) {
	b.Int(int(q.strategy), q.Space.N, q.Space.D, int(q.Space.Weights), q.Size)
	*b = append(*b, q.rungs...)
}

// readApproach reads no further than the strategy, unless it knows that.
func readApproach(r *wire.Reader) (q approach, known bool) {
	if q.strategy = strategy(r.Uint()); q.strategy != evenHanded && q.strategy != current {
		return q, false
	}
	q.Space = code.Space{N: r.Int("the length", code.MaxLength), D: r.Int("the distance", math.MaxInt32), Weights: code.Weights(r.Uint())}
	q.Size = r.Int("the size", MaxSize)
	if wire.Abort(q.Validate()); q.descends() {
		q.record(q.readRungs(r))
	}
	return q, true
}
