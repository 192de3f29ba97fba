package classify_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"certify/certificate"
	"certify/code"
	"certify/internal/engine/classify"
	"certify/internal/storage/journal"
)

type memory []journal.Part

func (m *memory) Append(p journal.Part) error {
	*m = append(*m, p)
	return nil
}

func (m *memory) Replay(visit func(journal.Part) error) error {
	for _, p := range *m {
		if err := visit(p); err != nil {
			return err
		}
	}
	return nil
}

// A fuse is a context that ends after it has been asked so many times.
type fuse struct {
	context.Context
	cancel func()
	left   atomic.Int64
}

func newFuse(t *testing.T, asks int64) *fuse {
	f := new(fuse)
	f.Context, f.cancel = context.WithCancel(t.Context())
	f.left.Store(asks)
	return f
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		f.cancel()
	}
	return f.Context.Err()
}

func twelves() classify.Question {
	return classify.Question{Space: code.Constant(12, 6, 5).Space(), Size: 10}
}

// Each run starts from nothing but the journal, of which some pieces get lost.
func TestInterruptedRunsGiveTheSameList(t *testing.T) {
	q, random := twelves(), rand.New(rand.NewPCG(1, 2))
	want := classes(t, new(classify.Classifier), q.Space, q.Size)
	var j memory
	for run := 0; ; run++ {
		c := classify.Classifier{Jobs: 1 + run%3}
		if err := c.Resume(t.Context(), &j); err != nil {
			t.Fatal(err)
		}
		list, err := c.List(newFuse(t, int64(200*run)+random.Int64N(200)), q)
		if err != nil {
			t.Fatal(err)
		}
		if list != nil {
			if run < 3 || !slices.EqualFunc(list.Claim().Except, want, slices.Equal) {
				t.Errorf("after %d runs there are %d classes, and in one run %d", run, list.Exceptions(), len(want))
			}
			return
		}
		if run%4 == 3 {
			lost := random.IntN(len(j))
			j = slices.Delete(j, lost, lost+1)
		}
	}
}

func TestAFalsePieceIsReportedAndForgotten(t *testing.T) {
	q, j := twelves(), new(memory)
	var first, second classify.Classifier
	if err := first.Resume(t.Context(), j); err != nil {
		t.Fatal(err)
	}
	want := classes(t, &first, q.Space, q.Size)
	last := &(*j)[len(*j)-1]
	last.Data = last.Data[:len(last.Data)-1]
	if err := errors.Join(second.Resume(t.Context(), j), second.Resume(t.Context(), nil)); err != nil {
		t.Fatal(err)
	}
	if _, err := second.List(t.Context(), q); !errors.Is(err, classify.ErrJournal) {
		t.Errorf("got %v", err)
	}
	if got := classes(t, &second, q.Space, q.Size); len(got) != len(want) {
		t.Errorf("afterwards there are %d classes, not %d", len(got), len(want))
	}
}

// The caps of the two bits follow from the proofs of the shorter lists.
func TestACheckpointOutlivesAChangeOfLibrary(t *testing.T) {
	q, j := classify.Question{Space: code.Bounded(6, 3, 4).Space(), Size: 6}, new(memory)
	var older, first classify.Classifier
	second := classify.Classifier{Kept: func(short classify.Question) *certificate.Theorem {
		if short == q {
			return nil
		}
		return older.ListEvenHanded(t, short)
	}}
	for _, c := range []*classify.Classifier{&first, &second} {
		if err := c.Resume(t.Context(), j); err != nil {
			t.Fatal(err)
		}
		if got, want := len(classes(t, c, q.Space, q.Size)), older.ListEvenHanded(t, q).Exceptions(); got != want {
			t.Errorf("there are %d classes, not %d", got, want)
		}
	}
}

// Whichever comes first in the journal, nothing is searched again.
func TestTheStrategyThatGotFurtherGoesOn(t *testing.T) {
	q := twelves()
	var older, newer classify.Classifier
	var old, recent memory
	if err := errors.Join(older.Resume(t.Context(), &old), newer.Resume(t.Context(), &recent)); err != nil {
		t.Fatal(err)
	}
	want := older.ListEvenHanded(t, q).Exceptions()
	classes(t, &newer, q.Space, q.Size)
	stub := func(whole memory) memory { // the last piece, with its codes and few of its steps
		last := whole[len(whole)-1]
		last.Data = last.Data[:40000]
		return memory{last}
	}
	for i, j := range []memory{slices.Concat(stub(old), recent), slices.Concat(recent, stub(old)), slices.Concat(stub(recent), old), slices.Concat(old, stub(recent))} {
		var c classify.Classifier
		pieces := len(j)
		if err := c.Resume(t.Context(), &j); err != nil {
			t.Fatal(err)
		}
		if got := len(classes(t, &c, q.Space, q.Size)); got != want || len(j) != pieces {
			t.Errorf("journal %d gives %d classes, not %d, after %d more pieces", i, got, want, len(j)-pieces)
		}
	}
}

func TestDecideFindsACodeOrABound(t *testing.T) {
	p, c := code.Constant(12, 6, 5), new(classify.Classifier)
	if found, _, err := c.Decide(t.Context(), classify.Question{Space: p.Space(), Size: 12}); len(found) != 12 || err != nil || p.Check(t.Context(), found) != nil {
		t.Errorf("found %v (%v)", found, err)
	}
	if found, upper, err := c.Decide(t.Context(), classify.Question{Space: p.Space(), Size: 13}); found != nil || err != nil || upper.Bound() != 12 {
		t.Errorf("found %v (%v)", found, err)
	}
}

// The space has 10^17 words.
func TestASpaceIsNotListed(t *testing.T) {
	if got := classes(t, new(classify.Classifier), code.Constant(60, 40, 30).Space(), 4); len(got) != 1 {
		t.Errorf("there are %d classes, but only equal cells for each two of the four words reach the distance", len(got))
	}
}
