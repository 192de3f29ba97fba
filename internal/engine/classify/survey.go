package classify

// One search, measured by stochastic enumeration (Rubinstein, 2013). Some spans
// are each searched for a moment, and what is left of them is halved. If that
// makes too many, a random few go on and count for the rest. Small spans finish
// and large ones multiply, so the effort goes where the time would.

import (
	"math"
	"slices"
	"time"

	"certify/code"
	"certify/internal/engine/classify/canon"
)

const (
	surveyWidth   = 24 // spans at a time
	leastWidth    = 4
	surveyGrain   = 1 << 20 // work on each
	mostSpecimens = 1 << 11 // for a rung
)

// A reading is what one pass says of a whole search.
type reading struct {
	work, bytes float64
	found       []specimen // each as often as the search would meet it in a new root
}

// A stratum is the roots from one rung, or the root that has no word.
type stratum struct {
	rung
	caps      [2]int
	specimens []specimen
}

func (e *estimation) strata(s *sample) (strata []stratum) {
	caps := [2]int{s.Size, s.Size}
	for _, r := range s.rungs {
		if from := e.samples[r.Question].specimens; len(from) > 0 {
			strata = append(strata, stratum{r, caps, from})
		}
		caps = s.below(r, caps)
	}
	if newApproach(s.Question).anchored() {
		return strata
	}
	return append(strata, stratum{caps: caps, specimens: []specimen{{classes: 1}}})
}

// survey fills in the forecast and the specimens of s.
func (e *estimation) survey(s *sample) error {
	var (
		work, variance float64
		spent          time.Duration
	)
	w, strata := newWorker(&search{approach: newApproach(s.Question), ctx: e.ctx, grain: surveyGrain}), e.strata(s)
	for _, part := range strata {
		allowed := int(e.Effort) / len(strata)
		var codes []code.Code
		for _, c := range part.specimens {
			codes = append(codes, c.Code)
		}
		model, began := w.rootsOf(e.ctx, part.rung, part.caps, codes, min(raceWork, int64(allowed)))[0], time.Now()
		mean, doubt, err := e.average(w, part.specimens, model, allowed)
		if err != nil {
			return err
		}
		spent, work, variance, s.Bytes = spent+time.Since(began), work+mean.work, variance+doubt, s.Bytes+mean.bytes
		for _, c := range draw(e.random, mean.found, mostSpecimens) {
			c.classes /= float64(e.sources(s.Question, part.rung, c.Code))
			s.specimens, s.Classes = append(s.specimens, c), s.Classes+c.classes
		}
	}
	if work > 0 {
		s.Seconds, s.Error = work*spent.Seconds()/float64(w.work), math.Sqrt(variance)/work
	}
	return nil
}

// average makes passes until the work allowed is spent. It returns their mean, and
// the variance of its work.
func (e *estimation) average(w *worker, roots []specimen, model root, allowed int) (mean reading, variance float64, err error) {
	const leastPasses = 3
	var passes, squares float64
	for end := w.work + allowed; passes < leastPasses || w.work < end && mean.work > 0; passes++ {
		t, err := e.pass(w, draw(e.random, roots, surveyWidth), model, allowed)
		if err != nil {
			return mean, 0, err
		}
		mean, squares = reading{mean.work + t.work, mean.bytes + t.bytes, append(mean.found, t.found...)}, squares+t.work*t.work
	}
	mean.work, mean.bytes = mean.work/passes, mean.bytes/passes
	for i := range mean.found {
		mean.found[i].classes /= passes
	}
	return mean, max(squares/passes-mean.work*mean.work, 0) / (passes - 1), nil
}

// pass follows some roots to the end. But for their words they are like the model.
// It narrows as it takes more work than is allowed, which a large tree would by far.
func (e *estimation) pass(w *worker, roots []specimen, model root, allowed int) (t reading, err error) {
	type meeting struct {
		root int
		digest
	}
	met, scale, began := make(map[meeting]bool), 1.0, w.work
	w.root = func(i int) root { return root{roots[i].Code, model.last, model.caps, model.plain} }
	w.sink = func(p piece) error {
		weight := scale * roots[p.from[0]].classes
		t.work, t.bytes = t.work+weight*float64(w.work-w.pieceBegan), t.bytes+weight*float64(len(p.steps))
		for _, c := range p.codes {
			if m := (meeting{p.from[0], digestOf(c)}); !met[m] {
				met[m], t.found = true, append(t.found, specimen{c, weight})
			}
		}
		return nil
	}
	var spans []span
	for i := range roots {
		spans = append(spans, span{path{i}, path{i + 1}})
	}
	for len(spans) > 0 && w.err == nil && e.ctx.Err() == nil {
		for _, next := range spans {
			w.walk(next)
		}
		width := max(leastWidth, surveyWidth>>((w.work-began)/max(allowed, 4*surveyWidth*surveyGrain)))
		if spans, w.open = w.open, nil; len(spans) > width {
			e.random.Shuffle(len(spans), func(i, k int) { spans[i], spans[k] = spans[k], spans[i] })
			spans, scale = spans[:width], scale*float64(len(spans))/float64(width)
		}
	}
	if w.err != nil {
		return t, w.err
	}
	return t, e.ctx.Err()
}

// sources returns how many codes of a rung are columns of c, and so lead to it.
func (e *estimation) sources(q Question, r rung, c code.Code) int {
	if r.Space.N != q.Space.N-1 || r.Size == 0 {
		return 1
	}
	var forms []digest
	labeller := canon.NewLabeller(r.Space)
	for j := range q.Space.N {
		for bit := range code.Word(2) {
			if int(bit) != r.bit && q.Space.Translations() == code.NoTranslations {
				continue
			}
			var column code.Code
			for _, u := range c {
				if u>>j&1 == bit { // in the other column, one flip restores the parity
					column = append(column, u>>(j+1)<<j|u&code.Ones(j)^bit^code.Word(r.bit))
				}
			}
			if len(column) == r.Size {
				form, _ := labeller.Form(e.ctx, column) // the caller reports the context's end
				forms = append(forms, digestOf(form.Code))
			}
		}
	}
	slices.SortFunc(forms, func(a, b digest) int { return slices.Compare(a[:], b[:]) })
	return max(len(slices.Compact(forms)), 1)
}
