package classify_test

import (
	"context"
	"errors"
	"testing"
	"time"

	"certify/code"
	"certify/internal/engine/classify"
)

// Effort is counted in work, so the samples are the same on every machine.
func TestSamplesComeNearTheRealLists(t *testing.T) {
	if testing.Short() {
		t.Skip("it is long, and has one thread")
	}
	for _, q := range []classify.Question{twelves(), {Space: even(12, 6), Size: 14}, {Space: code.Constant(15, 8, 7).Space(), Size: 9}} {
		list, err := new(classify.Classifier).List(t.Context(), q)
		if err != nil {
			t.Fatal(err)
		}
		forecasts, err := classify.Estimator{Effort: 5 * time.Millisecond}.Estimate(t.Context(), q)
		if err != nil {
			t.Fatal(err)
		}
		near := func(got, want float64) bool { return want < 2*got && got < 2*want }
		f := forecasts[len(forecasts)-1]
		if f.Question != q || !f.Sampled || !near(f.Classes, float64(list.Exceptions())) || !near(f.Bytes, float64(list.Body().Size())) {
			t.Errorf("%v has %d classes in %d bytes, but the forecast is %#v", q, list.Exceptions(), list.Body().Size(), f)
		}
	}
}

func TestAnEstimateHeedsTheContext(t *testing.T) {
	q := classify.Question{Space: code.Constant(19, 4, 3).Space(), Size: 57}
	for _, asks := range []int64{0, 100, 3000} {
		if _, err := (classify.Estimator{Effort: time.Millisecond}).Estimate(newFuse(t, asks), q); !errors.Is(err, context.Canceled) {
			t.Errorf("after %d looks at the context: %v", asks, err)
		}
	}
}
