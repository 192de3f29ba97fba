package classify

import (
	"context"
	"sync"
	"sync/atomic"

	"certify/code"
)

// A root is a shorter code to extend.
type root struct {
	words code.Code
	last  code.Word // to add to each of them
	caps  [2]int    // the most words of a code with each bit in any coordinate
	plain bool      // it is to branch on all candidates, and never on a column
}

// A search is what the workers on one question share.
type search struct {
	approach
	ctx  context.Context
	root func(index int) root
	sink func(piece) error // called by one worker at a time

	anyCode   bool  // the first code ends the search
	patience  int64 // if positive, so does this much work
	spreading bool  // each span is halved instead of searched, until enough are open
	enough    int
	grain     int // if positive, a span is halved after this much work on it

	spent  atomic.Int64
	hungry atomic.Bool // a worker has, or would have, nothing to do
	halted atomic.Bool

	mu         sync.Mutex
	changed    sync.Cond
	open       []span
	busy, idle int // workers; the idle ones include those not yet started
	unstarted  int
	helpers    sync.WaitGroup
	err        error
}

// run searches the spans, and returns those that are left when it is stopped.
func (s *search) run(spans []span, jobs int) ([]span, error) {
	s.changed.L, s.open, s.idle, s.unstarted = &s.mu, spans, max(jobs, 1), max(jobs, 1)-1
	s.work()
	s.helpers.Wait()
	return s.open, s.err
}

func (s *search) work() {
	w := newWorker(s)
	for next, ok := s.take(false); ok; next, ok = s.take(true) {
		w.walk(next)
	}
}

// take waits for a span. Helpers start only when there is work for them, so that
// a small search pays nothing for them.
func (s *search) take(wasBusy bool) (next span, ok bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if wasBusy {
		s.busy, s.idle = s.busy-1, s.idle+1
		s.changed.Broadcast()
	}
	for len(s.open) == 0 && s.busy > 0 {
		s.hungry.Store(true)
		s.changed.Wait()
	}
	if len(s.open) == 0 || s.stopped() || s.spreading && len(s.open) >= s.enough {
		return span{}, false
	}
	next, s.open = s.open[0], s.open[1:]
	s.busy, s.idle = s.busy+1, s.idle-1
	s.staff()
	return next, true
}

// staff needs the lock.
func (s *search) staff() {
	if len(s.open) > 0 && s.unstarted > 0 && !s.stopped() {
		s.unstarted--
		s.helpers.Go(s.work)
	}
	s.hungry.Store(len(s.open) < s.idle)
}

func (s *search) giveBack(rest span) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.open = append(s.open, rest)
	s.staff()
	s.changed.Broadcast()
}

func (s *search) stopped() bool {
	return s.halted.Load() || s.ctx.Err() != nil || s.patience > 0 && s.spent.Load() >= s.patience
}

func (s *search) accept(p piece) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.err == nil {
		s.err = s.sink(p)
	}
	if s.err != nil || s.anyCode && len(p.codes) > 0 {
		s.halted.Store(true)
	}
}

// fail ends the search, unless err is nil.
func (s *search) fail(err error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if err != nil && s.err == nil {
		s.err = err
		s.halted.Store(true)
	}
}
