package classify

// What a classification would cost. Lists are made for as long as that is quick.
// From there on a sample of each list stands for it, and is extended by the real
// search, of which only a sample of the spans is followed.

import (
	"context"
	"math/rand/v2"
	"slices"
	"time"

	"certify/code"
)

// A Forecast is the cost of one list, given the shorter ones.
type Forecast struct {
	Question
	Classes float64 // a sample misses rare ones, so 0 then means only that it met none
	Seconds float64 // of search on one core
	Bytes   float64 // of proof
	// Error is the standard error of Seconds, as a share of it. It leaves out that
	// of the shorter lists, and is 0 if the list was made.
	Error   float64
	Sampled bool
}

// An Estimator forecasts classifications.
type Estimator struct {
	Effort time.Duration // about what is spent on making each list, and then on sampling it
	Seed   uint64
	Report func(Question) // if not nil, is told of each list that has to be sampled
}

// A specimen stands for so many classes.
type specimen struct {
	code.Code
	classes float64
}

type sample struct {
	Forecast
	rungs     []rung
	burden    float64
	specimens []specimen
}

type estimation struct {
	Estimator
	ctx     context.Context
	random  *rand.Rand
	exact   Classifier
	samples map[Question]*sample
}

// Estimate returns a forecast for each list that the proof would hold, every one
// after those that it needs.
func (e Estimator) Estimate(ctx context.Context, q Question) ([]Forecast, error) {
	if err := q.Validate(); err != nil {
		return nil, err
	}
	run := estimation{Estimator: e, ctx: ctx, random: rand.New(rand.NewPCG(e.Seed, 0)), samples: make(map[Question]*sample)}
	run.exact.Patience = e.Effort
	if _, err := run.sample(q); err != nil {
		return nil, err
	}
	var forecasts []Forecast
	var gather func(Question)
	gather = func(q Question) {
		if s := run.samples[q]; s != nil {
			delete(run.samples, q)
			for _, r := range s.rungs {
				gather(r.Question)
			}
			forecasts = append(forecasts, s.Forecast)
		}
	}
	gather(q)
	return forecasts, nil
}

func (e *estimation) sample(q Question) (s *sample, err error) {
	if s = e.samples[q]; s != nil {
		return s, nil
	}
	rungs, _ := newApproach(q).ladder(func(short Question) (tally, bool) {
		if s, err = e.sample(short); err != nil {
			return tally{}, false
		}
		return tally{s.Classes, s.burden}, true
	})
	if err != nil {
		return nil, err
	}
	s = &sample{Forecast: Forecast{Question: q, Sampled: true}, rungs: rungs}
	if !slices.ContainsFunc(rungs, func(r rung) bool { return e.samples[r.Question].Sampled }) {
		err = e.list(s)
	}
	if err == nil && s.Sampled {
		if e.Report != nil {
			e.Report(q)
		}
		err = e.survey(s)
	}
	for _, r := range rungs {
		if short := e.samples[r.Question]; short.Classes > 0 {
			s.burden = max(s.burden, short.burden)
		}
	}
	if s.burden += s.Classes; err == nil {
		e.samples[q], err = s, e.ctx.Err()
	}
	return s, err
}

// list makes the list itself, if that is quick.
func (e *estimation) list(s *sample) error {
	l, err := e.exact.answer(e.ctx, s.Question, false)
	if l.theorem == nil {
		l.ledger = ledger{}
		return err
	}
	s.Sampled, s.Classes, s.Seconds, s.Bytes = false, float64(len(l.codes)), l.searched.Seconds(), float64(l.theorem.Body().Size())
	for _, c := range l.codes {
		s.specimens = append(s.specimens, specimen{c, 1})
	}
	return nil
}

// draw picks so many of the specimens, each by its weight, to stand for them all.
// It returns them as they are if they are no more.
func draw(random *rand.Rand, from []specimen, count int) (drawn []specimen) {
	if len(from) <= count {
		return from
	}
	var step float64
	for _, s := range from {
		step += s.classes / float64(count)
	}
	ahead := random.Float64() * step
	for _, s := range from {
		for ahead -= s.classes; ahead < 0; ahead += step {
			drawn = append(drawn, specimen{s.Code, step})
		}
	}
	return drawn
}
