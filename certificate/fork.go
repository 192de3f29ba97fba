package certificate

// A classification is checked on all cores. This file has no mathematics: a part
// is a subtree that says how long it is, so that a free core can take its bytes
// while the reader goes on.

import (
	"context"
	"sync"

	"certify/code"
	"certify/internal/trusted/tree"
	"certify/internal/trusted/wire"
)

// A descent checks a subtree on one core.
type descent struct {
	proof
	*crew

	unused   []code.Word // memory for the next list of candidates
	possible set         // and for the next class
	benches  []*bench    // and for each depth
	work     int         // since the context was last polled
	large    bool        // it holds crew.large
}

// A bench is the memory for branching at one depth. The child's chosen words may
// share that of its parent's, since it is done with before the next is made.
type bench struct {
	focus set
	child partial
}

func (d *descent) bench(depth int) *bench {
	for len(d.benches) <= depth {
		d.benches = append(d.benches, new(bench))
	}
	return d.benches[depth]
}

// A crew is what the descents of one lemma share.
type crew struct {
	free    chan struct{} // a value for each core at work, but the first
	share   int           // candidates that any descent may hold; at most the limit
	large   chan struct{} // a value while one descent holds more
	fail    context.CancelCauseFunc
	running sync.WaitGroup
}

// descend runs check, and waits for the parts that it hands to other cores.
func (p *proof) descend(check func(*descent)) {
	const bytesPerCandidate, leastShare = 32, 1 << 16 // with copies and spare capacity
	jobs := min(p.jobs, sharedBytes/bytesPerCandidate/leastShare)
	ctx, fail := context.WithCancelCause(p.ctx)
	defer fail(nil)
	c := &crew{free: make(chan struct{}, jobs-1), share: sharedBytes / bytesPerCandidate / jobs, large: make(chan struct{}, 1), fail: fail}
	c.run(proof{Reader: p.Reader, ctx: ctx, claim: p.claim}, check)
	c.running.Wait()
	wire.Abort(p.ctx.Err())
	wire.Abort(context.Cause(ctx))
}

// run keeps the first failure as the cause of the context's end.
func (c *crew) run(p proof, check func(*descent)) {
	d := &descent{proof: p, crew: c}
	if err := wire.Catch(func() { check(d) }); err != nil {
		c.fail(err)
	}
	if d.large {
		<-c.large
	}
}

// part has check read the next size bytes, or as many as it likes if size is 0.
func (d *descent) part(size int, check func(*descent)) {
	offset := d.Offset()
	if size > 0 && size <= d.share && d.hire() {
		p := d.proof
		p.Reader = wire.NewBytesReader(d.Bytes(size), offset)
		d.running.Go(func() {
			d.run(p, func(d *descent) {
				check(d)
				d.endPart(offset, size)
			})
			<-d.free
		})
		return
	}
	check(d)
	d.endPart(offset, size)
}

func (d *descent) endPart(offset int64, size int) {
	if size > 0 && d.Offset()-offset != int64(size) {
		d.Failf("a part is not as long as it says")
	}
}

// hire takes a free core. A large descent keeps its nodes to itself.
func (d *descent) hire() bool {
	if d.large {
		return false
	}
	select {
	case d.free <- struct{}{}:
		return true
	default:
		return false
	}
}

// hold returns once the descent may hold so many candidates.
func (d *descent) hold(candidates int) {
	if candidates > tree.MaxHeldWords {
		d.Failf("a path has more than %d words", tree.MaxHeldWords)
	}
	if candidates > d.share && !d.large {
		select {
		case d.crew.large <- struct{}{}:
			d.large = true
		case <-d.ctx.Done():
			wire.Abort(d.ctx.Err())
		}
	}
}

// spend polls the context after a fixed amount of work.
func (d *descent) spend(work int) {
	if d.work += work + 1; d.work > 1<<16 {
		d.work = 0
		wire.Abort(d.ctx.Err())
	}
}
