package classify

import (
	"math"
	"slices"

	"certify/code"
	"certify/internal/engine/classify/canon"
	"certify/internal/trusted/tree"
	"certify/internal/trusted/wire"
)

// Work is counted in units of about a nanosecond.
const (
	pollWork  = 1 << 13 // between looks at the world outside
	partWork  = 1 << 17 // for a subtree to be worth another core of the checker
	giftWork  = 1 << 20 // between gifts to idle workers
	pieceWork = 1 << 28 // before a piece is handed in
)

// A worker searches one span at a time.
type worker struct {
	*search
	labeller  *canon.Labeller
	anchoring bool  // the roots are anchored, not extended
	counting  bool  // Count steps are tried
	columns   []int // the bits whose columns are branched on

	plain  bool // of the root
	chosen code.Code
	fixed  code.Word // the coordinates of the splits on the path
	held   int       // what the checker holds for the nodes above

	memory     stack
	stems      []stem // for each number of words
	spareNames []code.Word
	scratch    []code.Word
	gains      []int

	span   // what is left to hand in
	at     path
	levels []level // for each node of at
	live   bool    // at has reached from
	ended  bool
	steps  wire.Buffer
	found  map[digest]code.Code

	work                  int // in all
	pieces                int // handed in
	nextPoll, nextGift    int
	pieceEnd, nodeBegan   int
	walkBegan, pieceBegan int
	reported              int
}

// A level is what the worker knows of a node on its path.
type level struct {
	siblings     int // about how many children its parent has
	piece        int // in which it began, or -1 if that was before the span
	offset, work int // when it began
}

func newWorker(s *search) *worker {
	w := &worker{search: s, labeller: canon.NewLabeller(s.Space), anchoring: s.anchored(), counting: s.tight(), columns: s.sides(), found: make(map[digest]code.Code)}
	if s.Space.Translations() != code.NoTranslations {
		w.columns = []int{0, 1}
	}
	w.stems = []stem{{orbits: orbits{cells: []code.Word{code.Ones(s.Space.N)}}}}
	for weight := range s.Space.Weights.All() {
		w.stems[0].names = append(w.stems[0].names, code.Ones(weight))
	}
	return w
}

// walk hands in pieces until they cover s, or gives back what is left.
func (w *worker) walk(s span) {
	w.walkBegan = w.work
	w.span, w.live, w.ended = s, false, false
	for i := s.from[0]; !w.ended; i++ {
		if w.enter(i, math.MaxInt) {
			w.steps.Int(0) // its length, until that is known
			if start := w.root(i); w.anchoring {
				w.anchor(start.words)
			} else {
				w.extend(start)
			}
			w.leave()
		}
	}
	w.spent.Add(int64(w.work - w.reported))
	w.reported = w.work
}

// enter moves to a child of the current node, if that has nodes in the span.
// Steps written before the span begins, or after it ends, are dropped.
func (w *worker) enter(child, siblings int) bool {
	if w.ended {
		return false
	}
	w.at = append(w.at, child)
	w.levels = append(w.levels, level{siblings: siblings, piece: -1})
	if !w.live && w.at.compare(w.from) >= 0 {
		w.live = true
		w.beginPiece()
	}
	if w.live {
		w.arrive()
	}
	if w.nodeBegan = w.work; w.ended || !w.live && !w.at.leadsTo(w.from) {
		w.at, w.levels = w.at[:len(w.at)-1], w.levels[:len(w.levels)-1]
		return false
	}
	return true
}

// arrive is at the start of a node, where a piece can end.
func (w *worker) arrive() {
	switch {
	case w.at.compare(w.to) >= 0:
		w.handIn(w.to)
		w.ended = true
	case w.work >= w.nextPoll || w.spreading:
		w.poll()
	}
	l := &w.levels[len(w.levels)-1]
	l.piece, l.offset, l.work = w.pieces, len(w.steps), w.work
}

// leave goes back to the parent. If the subtree is all in this piece, it can say
// how long it is.
func (w *worker) leave() {
	l := w.levels[len(w.levels)-1]
	w.at, w.levels = w.at[:len(w.at)-1], w.levels[:len(w.levels)-1]
	if w.ended || l.piece != w.pieces {
		return
	}
	var head wire.Buffer
	switch size := len(w.steps) - l.offset; {
	case len(w.at) == 0:
		head.Int(size - 1)
		w.steps = slices.Replace(w.steps, l.offset, l.offset+1, head...)
	case size > 0 && w.work-l.work >= partWork:
		head.Int(int(tree.PartMove), size)
		w.steps = slices.Insert(w.steps, l.offset, head...)
	}
}

func (w *worker) poll() {
	w.spent.Add(int64(w.work - w.reported))
	w.reported, w.nextPoll = w.work, w.work+pollWork
	stop := w.stopped()
	tasted := w.grain > 0 && w.work-w.pieceBegan >= max(w.grain, w.pieceBegan-w.walkBegan)
	if !stop && (w.spreading || tasted || w.hungry.Load() && w.work >= w.nextGift) {
		if middle := w.middle(); middle != nil {
			w.giveBack(span{middle, w.to})
			w.to, w.nextGift, stop = middle, w.work+giftWork, w.spreading
		}
	}
	if stop = stop || tasted; (stop || w.work >= w.pieceEnd) && w.at.compare(w.from) > 0 {
		w.handIn(slices.Clone(w.at))
	}
	if stop {
		w.abandon(nil)
	}
}

// middle returns a path that halves the later children of the highest node that
// has any in the span, or nil.
func (w *worker) middle() path {
	for depth, child := range w.at {
		end := w.levels[depth].siblings
		if depth < len(w.to) && w.at[:depth].leadsTo(w.to) {
			end = min(end, w.to[depth])
		}
		if child+1 < end {
			return append(slices.Clone(w.at[:depth]), (child+1+end)/2)
		}
	}
	return nil
}

func (w *worker) beginPiece() {
	w.steps, w.pieceBegan, w.pieceEnd = w.steps[:0], w.work, w.work+pieceWork
	w.pieces++
	clear(w.found)
}

// handIn ends the piece at a path.
func (w *worker) handIn(end path) {
	p := piece{approach: w.approach, span: span{w.from, end}, steps: w.steps}
	for _, c := range w.found {
		p.codes = append(p.codes, c)
	}
	slices.SortFunc(p.codes, slices.Compare)
	w.accept(p)
	w.from = end
	w.beginPiece()
}

// note records the form of a code that was found.
func (w *worker) note(form code.Code) {
	if w.found[digestOf(form)] = form; w.anyCode {
		w.nextPoll, w.pieceEnd = 0, 0
	}
}

// abandon drops the piece under way, and gives back the rest of the span. An
// error ends the search.
func (w *worker) abandon(err error) {
	if !w.ended {
		w.ended = true
		w.giveBack(w.span)
		w.fail(err)
	}
}

// interrupted counts work within a node. Only a slow node is not finished first.
func (w *worker) interrupted(work int) bool {
	if w.work += work; w.work-w.nodeBegan > 4*giftWork {
		if w.nodeBegan = w.work; w.ctx.Err() != nil {
			w.abandon(nil)
		}
	}
	return w.ended
}

// overflows ends the search if the checker would refuse a node of so many candidates.
func (w *worker) overflows(candidates int) bool {
	if words := w.held + candidates; words > tree.MaxHeldWords {
		w.abandon(&code.LimitError{What: "the number of candidates on a path to " + w.String(), Size: words, Limit: tree.MaxHeldWords})
	}
	return w.ended
}
