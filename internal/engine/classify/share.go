package classify

import (
	"context"
	"maps"
	"math"
	"slices"

	"certify/code"
	"certify/internal/engine"
	"certify/internal/storage/journal"
	"certify/internal/trusted/tree"
	"certify/internal/trusted/wire"
)

// A Share is some of the work on one list, with all that it takes to do it
// elsewhere. The pieces that it gives count in any Classifier that resumes them.
type Share struct {
	approach
	anyCode bool // the first code finishes it
	spans   []span
	roots   map[int]root
}

// Shares deals out what is left of the list at which q was stopped, in so many
// shares or fewer. There is none if the list was finished on the way.
func (c *Classifier) Shares(ctx context.Context, q Question, count int) ([]Share, error) {
	// Spans differ in size, but a sum of several from all over the tree varies less.
	const spansPerShare, manySpans = 16, 512
	l := c.lists[q].awaited
	s := c.newSearch(ctx, l)
	s.spreading, s.enough = true, max(count, min(count*spansPerShare, manySpans))
	spans, err := s.run(l.gaps(), 1)
	slices.SortFunc(spans, func(a, b span) int { return a.from.compare(b.from) })
	shares := make([]Share, min(count, len(spans)))
	for i, next := range spans {
		share := &shares[i%len(shares)]
		if share.roots == nil {
			share.approach, share.anyCode, share.roots = l.approach, l.anyCode, make(map[int]root)
		}
		share.spans = append(share.spans, next)
		for k, end := next.roots(); k < end; k++ {
			share.roots[k] = l.roots[k]
		}
	}
	if err == nil {
		err = ctx.Err()
	}
	return shares, err
}

// gaps returns the spans of the share that j does not cover.
func (s Share) gaps(ctx context.Context, j Journal) (gaps []span, err error) {
	var finished []span
	found := false
	err = replay(ctx, j, func(p piece) error {
		found = found || len(p.codes) > 0
		if finished = append(finished, p.span); p.approach != s.approach {
			return ErrJournal
		}
		return nil
	})
	if found && s.anyCode {
		return nil, err
	}
	for _, whole := range s.spans {
		_, left := cover(whole, finished)
		gaps = append(gaps, left...)
	}
	return gaps, err
}

// Finished reports whether j holds all the pieces of the share.
func (s Share) Finished(ctx context.Context, j Journal) (bool, error) {
	gaps, err := s.gaps(ctx, j)
	return len(gaps) == 0, err
}

// Solve adds to j the pieces of the share that it lacks, until ctx ends.
func (s Share) Solve(ctx context.Context, j Journal, jobs int, report engine.Reporter) (finished bool, err error) {
	gaps, err := s.gaps(ctx, j)
	if err != nil {
		return false, engine.UnlessEnded(ctx, err)
	}
	report.Send(engine.Progress{Stage: "classifying " + s.String()})
	search := search{
		approach: s.approach, ctx: ctx, anyCode: s.anyCode, root: func(i int) root { return s.roots[i] },
		sink: func(p piece) error { return j.Append(journal.Part{Data: p.encode()}) },
	}
	gaps, err = search.run(gaps, jobs)
	return (len(gaps) == 0 || search.halted.Load()) && err == nil, err
}

// Append encodes the share.
func (s Share) Append(b *wire.Buffer) {
	s.append(b)
	b.Int(flag(s.anyCode), len(s.roots))
	for _, index := range slices.Sorted(maps.Keys(s.roots)) {
		r := s.roots[index]
		b.Int(index, r.caps[0], r.caps[1], int(r.last))
		if s.strategy != evenHanded {
			b.Int(flag(r.plain))
		}
		wire.List(b, r.words)
	}
	b.Int(len(s.spans))
	for _, next := range s.spans {
		next.append(b)
	}
}

func flag(set bool) int {
	if set {
		return 1
	}
	return 0
}

// ReadShare reads what Append wrote.
func ReadShare(r *wire.Reader) Share {
	way, known := readApproach(r)
	if !known {
		r.Failf("it was split by a release that searches in another order")
	}
	s := Share{approach: way, anyCode: r.Int("a flag", 1) == 1, roots: make(map[int]root)}
	largest := int(code.Ones(s.Space.N))
	for range r.Int("the number of roots", tree.MaxExceptionWords) {
		index, caps := r.Int("the number of a root", math.MaxInt32), [2]int{r.Int("a cap", s.Size), r.Int("a cap", s.Size)}
		last, plain := code.Word(r.Int("a word", largest)), way.strategy != evenHanded && r.Int("a flag", 1) == 1
		s.roots[index] = root{wire.ReadList[code.Word](r, "words", s.Size, largest), last, caps, plain}
	}
	for range r.Int("the number of spans", math.MaxInt32) {
		next := readSpan(r)
		for k, end := next.roots(); k < end; k++ {
			if _, held := s.roots[k]; !held {
				r.Failf("root %d is missing", k)
			}
		}
		s.spans = append(s.spans, next)
	}
	return s
}
