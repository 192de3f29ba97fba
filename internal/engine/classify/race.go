package classify

import (
	"context"

	"certify/code"
)

// raceWork is the most that a search spends on each side of a race.
const raceWork = 1 << 30

// rootsOf returns the roots for the codes of a rung, after a race of at most so much work.
func (q approach) rootsOf(ctx context.Context, r rung, caps [2]int, codes []code.Code, mostWork int64) []root {
	roots := make([]root, len(codes))
	for i, words := range codes {
		roots[i] = root{words: words, last: code.Word(r.bit) << (q.Space.N - 1), caps: caps}
	}
	if !q.anchored() && q.plainWins(ctx, roots, mostWork) {
		for i := range roots {
			roots[i].plain = true
		}
	}
	return roots
}

// plainWins reports whether some roots take less work if they are extended by a
// plain clique search, with no regard for columns. That is so, by a factor of
// several, where the rooms have much to spare and few words are needed; elsewhere
// it loses by more. Work is counted, so the answer is the same every time.
func (q approach) plainWins(ctx context.Context, roots []root, mostWork int64) bool {
	const rootsPerTrial, mostTrials = 64, 16
	trials := min(len(roots)/rootsPerTrial, mostTrials)
	if trials < 2 || q.strategy == evenHanded {
		return false
	}
	finish := func(plain bool, patience int64) (work int64, finished bool) {
		s := search{approach: q, ctx: ctx, patience: patience, sink: func(piece) error { return nil }, root: func(i int) root {
			start := roots[(2*i+1)*len(roots)/(2*trials)]
			start.plain = plain
			return start
		}}
		left, _ := s.run([]span{{path{0}, path{trials}}}, 1) // the search itself will meet any error again
		return s.spent.Load(), len(left) == 0
	}
	byColumns, _ := finish(false, mostWork)
	plain, finished := finish(true, byColumns)
	return finished && 5*plain < 4*byColumns
}
