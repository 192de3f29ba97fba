// Package classify lists the codes of a size up to equivalence, and writes the
// proof that the list is complete. An empty list is an upper bound.
//
// The fullest column of a code holds a large code of one length less. Those are
// listed first, in the same way, and each is extended by a search that lets no
// column grow fuller (Östergård, 2010). docs/internals/classification.md has the
// whole method.
package classify

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"certify/certificate"
	"certify/code"
	"certify/internal/engine"
	"certify/internal/storage/journal"
)

// A Classifier remembers what it has finished, and goes on where it was stopped.
// It is not safe for concurrent use. The zero value is ready.
type Classifier struct {
	Jobs   int
	Report engine.Reporter
	// Patience, if positive, stops it at the first list that takes about as
	// long. It is counted in work, not by the clock. See Shares.
	Patience time.Duration
	// Kept, if not nil, returns a list that was made before, or nil.
	Kept func(Question) *certificate.Theorem

	journal Journal
	lists   map[Question]*listing
	burdens map[*certificate.Theorem]float64
}

// A listing is the work on one question.
type listing struct {
	approach
	ledger
	anyCode  bool // it was last asked for one code only
	replayed bool // it has pieces from a journal

	premises []*certificate.Theorem
	bits     []byte // for each premise
	beneath  int    // words in their lists, and in those that they need
	roots    []root // nil until the premises are proved
	outlook  time.Duration
	searched time.Duration // by the clock
	awaited  *listing      // itself or a shorter one, where it was stopped

	theorem *certificate.Theorem
	codes   []code.Code
}

func (c *Classifier) listing(q Question) *listing {
	if c.lists == nil {
		c.lists, c.burdens = make(map[Question]*listing), make(map[*certificate.Theorem]float64)
	}
	if c.lists[q] == nil {
		c.lists[q] = &listing{approach: newApproach(q)}
	}
	return c.lists[q]
}

// List proves that each code of the question is equivalent to one of the
// theorem's exceptions, no two of which are equivalent. If it is stopped first,
// the theorem and the error are nil. After ErrJournal it has forgotten the pieces
// at fault.
func (c *Classifier) List(ctx context.Context, q Question) (*certificate.Theorem, error) {
	l, err := c.answer(ctx, q, false)
	return l.theorem, err
}

// Decide is List, but stops at the first code. It returns that, or else the
// theorem that there is none.
func (c *Classifier) Decide(ctx context.Context, q Question) (code.Code, *certificate.Theorem, error) {
	l, err := c.answer(ctx, q, true)
	if l.example == nil {
		return nil, l.theorem, err
	}
	if _, _, clash, _ := l.example.ClosePair(ctx, q.Space.D); clash || slices.ContainsFunc(l.example, func(w code.Word) bool { return !q.Space.Allows(w) }) {
		delete(c.lists, q)
		return nil, nil, ErrJournal
	}
	return l.example, nil, err
}

func (c *Classifier) answer(ctx context.Context, q Question, anyCode bool) (*listing, error) {
	l := c.listing(q)
	if err := q.Validate(); err != nil || l.theorem != nil || anyCode && l.example != nil {
		return l, err
	}
	if l.roots == nil && !anyCode && c.Kept != nil {
		if l.theorem = c.Kept(q); l.theorem != nil {
			l.codes = l.theorem.Claim().Except
			return l, nil
		}
	}
	if l.roots == nil {
		if err := c.plant(ctx, l); l.roots == nil {
			return l, err
		}
	}
	l.awaited, l.anyCode = l, anyCode
	if err := c.search(ctx, l); err != nil || anyCode && l.example != nil {
		return l, err
	}
	if used, gaps := cover(l.whole(), l.entries); len(gaps) == 0 {
		return l, engine.UnlessEnded(ctx, c.conclude(ctx, l, used))
	}
	return l, nil
}

// plant lists the shorter codes of the ladder, and makes each a root.
func (c *Classifier) plant(ctx context.Context, l *listing) (err error) {
	rungs, known := l.ladder(func(short Question) (tally, bool) {
		var stage *listing
		stage, err = c.answer(ctx, short, false)
		l.awaited = stage.awaited
		return tally{float64(len(stage.codes)), c.burden(stage.theorem)}, stage.theorem != nil
	})
	if !known {
		return err
	}
	var roots []root
	l.record(rungs)
	l.premises, l.bits, l.awaited = nil, nil, l
	caps := [2]int{l.Size, l.Size}
	for _, r := range rungs {
		stage := c.lists[r.Question]
		l.premises, l.bits = append(l.premises, stage.theorem), append(l.bits, byte(r.bit))
		roots = append(roots, l.rootsOf(ctx, r, caps, stage.codes, raceWork)...)
		caps = l.below(r, caps)
	}
	if roots = append(roots, root{caps: caps}); l.anchored() {
		roots, l.bits = roots[:len(roots)-1], nil
	}
	if ctx.Err() == nil { // or a race was cut short
		l.roots, l.beneath = roots, listedWords(l.premises, make(map[*certificate.Theorem]bool))
	}
	return nil
}

// burden returns that of the tally of a list, which may be nil.
func (c *Classifier) burden(list *certificate.Theorem) float64 {
	burden, known := c.burdens[list]
	if known || list == nil {
		return burden
	}
	for _, premise := range list.Premises() {
		if premise.Exceptions() > 0 {
			burden = max(burden, c.burden(premise))
		}
	}
	c.burdens[list] = burden + float64(list.Exceptions())
	return c.burdens[list]
}

func (l *listing) whole() span { return span{path{0}, path{len(l.roots)}} }

func (l *listing) gaps() []span {
	_, gaps := cover(l.whole(), l.entries)
	return gaps
}

// rootsLeft counts the roots that begin in a gap.
func (l *listing) rootsLeft() (left int) {
	for _, gap := range l.gaps() {
		left += gap.to[0] - gap.from[0]
	}
	return left
}

func (c *Classifier) newSearch(ctx context.Context, l *listing) *search {
	return &search{approach: l.approach, ctx: ctx, root: func(i int) root { return l.roots[i] }, sink: func(p piece) error {
		if c.journal != nil {
			if err := c.journal.Append(journal.Part{Data: p.encode()}); err != nil {
				return err
			}
		}
		if err := l.add(p); err != nil {
			return err
		}
		c.report(l)
		return l.fits(l.Question, l.beneath)
	}}
}

func (c *Classifier) report(l *listing) {
	const every = 4 // pieces
	if c.Report != nil && len(l.entries)%every == 1 {
		c.Report(engine.Progress{Stage: "classifying " + l.String(), Done: 1 - float64(l.rootsLeft())/float64(len(l.roots))})
	}
}

func (c *Classifier) search(ctx context.Context, l *listing) error {
	const fewRoots = 16 // say little about the others
	if err := l.fits(l.Question, l.beneath); err != nil {
		return err
	}
	s, before, jobs := c.newSearch(ctx, l), l.rootsLeft(), c.Jobs
	if s.anyCode, s.patience = l.anyCode, int64(c.Patience); c.Patience > 0 {
		jobs = 1 // so that it always stops in the same place
	}
	began := time.Now()
	_, err := s.run(l.gaps(), jobs)
	l.searched += time.Since(began)
	if _, tooLarge := errors.AsType[*code.LimitError](err); tooLarge {
		l.outlook = math.MaxInt64
	} else if left := l.rootsLeft(); before-left >= fewRoots {
		l.outlook = time.Duration(min(float64(s.spent.Load())*float64(left)/float64(before-left), 1<<62))
	}
	return err
}

// Outlook returns about how long one core still needs for the list at which q
// was last stopped, or 0 if it cannot tell.
func (c *Classifier) Outlook(q Question) time.Duration {
	if l := c.lists[q]; l != nil && l.awaited != nil {
		return l.awaited.outlook
	}
	return 0
}

// conclude has the checker accept a finished list.
func (c *Classifier) conclude(ctx context.Context, l *listing, used []entry) error {
	codes, err := l.list(ctx, l.Size)
	if err != nil {
		return err
	}
	body, err := l.body(ctx, l.bits, used)
	if err != nil {
		return err
	}
	rule := certificate.Classification
	if l.anchored() {
		rule = certificate.Anchor
	}
	checker := certificate.Checker{Jobs: max(c.Jobs, 1)}
	l.theorem, err = checker.Accept(ctx, certificate.Lemma{
		Claim: certificate.Claim{Space: l.Space, Bound: l.Size - 1, Except: codes},
		Rule:  rule, Premises: l.premises, Body: body,
	})
	if _, rejected := errors.AsType[*certificate.Rejection](err); rejected && l.replayed {
		delete(c.lists, l.Question)
		return fmt.Errorf("%w (%w)", ErrJournal, err)
	}
	if err == nil {
		l.outlook, l.codes, l.roots, l.ledger = 0, codes, nil, ledger{example: l.example}
	}
	return err
}
