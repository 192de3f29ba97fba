package plan

// What files claim takes part in reckoning as if it were true, and is checked only
// when a bound or code comes to rest on it. A claim that fails is struck out, and
// everything is reckoned again.

import (
	"cmp"
	"context"
	"slices"

	"certify/certificate"
	"certify/code"
	"certify/internal/engine/classify"
	"certify/internal/storage/library"
)

// A stock is what files claim of one space, or of those that have it as their
// simplest form. The best come first.
type stock struct {
	lemmas []*library.Lemma
	lists  []*library.Lemma // those with exceptions, on the space itself
	codes  []shelvedCode
}

// A shelvedCode is a code that a file claims to hold, and a space that it lies in.
type shelvedCode struct {
	*library.Code
	space code.Space
}

// Stock adds the claims of a shelf. Their checks are done under ctx, whoever asks
// for them; once it has ended, the claims that are left do not count.
func (l *Library) Stock(ctx context.Context, shelf *library.Shelf) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.checking, l.epoch = ctx, l.epoch+1
	forms := make(map[code.Space]*stock)
	of := func(s code.Space) *stock {
		if forms[s] == nil {
			forms[s] = &l.at(simplest(s)).stock
		}
		return forms[s]
	}
	for i := range shelf.Lemmas {
		if lemma := &shelf.Lemmas[i]; lemma.Plain {
			of(lemma.Space).lemmas = append(of(lemma.Space).lemmas, lemma)
		} else {
			l.at(lemma.Space).stock.lists = append(l.at(lemma.Space).stock.lists, lemma)
		}
	}
	for i := range shelf.Codes {
		c := &shelf.Codes[i]
		p, spaces := c.Problem, []code.Space{c.Problem.Space()}
		if !simplest(p.Space()).Weights.OneParity() { // its neighbours are then few
			spaces = append(spaces, code.Bounded(p.N, p.D, p.MaxWeight).Space(), code.Heavy(p.N, p.D, p.MinWeight).Space())
		}
		for _, s := range spaces {
			of(s).codes = append(of(s).codes, shelvedCode{c, s})
			l.longest, l.largest = max(l.longest, simplest(s).N), max(l.largest, c.Size)
		}
	}
	for _, e := range l.entries {
		slices.SortStableFunc(e.stock.lemmas, func(a, b *library.Lemma) int {
			return cmp.Or(cmp.Compare(a.Bound, b.Bound), cmp.Compare(a.Weight(), b.Weight()))
		})
		slices.SortStableFunc(e.stock.codes, func(a, b shelvedCode) int {
			return cmp.Or(cmp.Compare(b.Size, a.Size), cmp.Compare(a.Weight(), b.Weight()))
		})
	}
}

// shelvedLemma returns the best claim on a space that still stands, or nil. It needs
// the lock.
func (l *Library) shelvedLemma(e *entry) *library.Lemma {
	for len(e.stock.lemmas) > 0 && e.stock.lemmas[0].Void() {
		e.stock.lemmas = e.stock.lemmas[1:]
	}
	if len(e.stock.lemmas) == 0 || l.checking.Err() != nil {
		return nil
	}
	return e.stock.lemmas[0]
}

// takeDown checks the best claim on s, and learns it or strikes it out.
func (l *Library) takeDown(s code.Space, claim *library.Lemma) {
	l.Learn(claim.Check(l.checking))
	l.update(s, func(e *entry) {
		if len(e.stock.lemmas) > 0 && e.stock.lemmas[0] == claim {
			e.stock.lemmas = e.stock.lemmas[1:]
		}
		l.epoch++
	})
}

// shelvedList returns a classification from a file that answers q, or nil.
func (l *Library) shelvedList(q classify.Question) *certificate.Theorem {
	for _, claim := range l.entry(q.Space).stock.lists {
		if claim.Bound != q.Size-1 {
			continue
		}
		t := claim.Check(l.checking)
		if t != nil && t.Bound() == claim.Bound && classify.Lists(t.Rule()) &&
			!slices.ContainsFunc(t.Claim().Except, func(c code.Code) bool { return len(c) != q.Size }) {
			return t
		}
	}
	return nil
}

// size returns the size of the best code of an entry, checked or not. It needs the lock.
func (e *entry) size() int {
	for len(e.stock.codes) > 0 && e.stock.codes[0].Void() {
		e.stock.codes = e.stock.codes[1:]
	}
	if len(e.stock.codes) == 0 {
		return e.witness.Size()
	}
	return max(e.witness.Size(), e.stock.codes[0].Size)
}

// fetch checks the codes that files claim for a space in its simplest form, until
// none is larger than the one that is known.
func (l *Library) fetch(s code.Space) {
	for {
		var next shelvedCode
		l.update(s, func(e *entry) {
			if e.size() > e.witness.Size() {
				next = e.stock.codes[0]
			}
		})
		if next.Code == nil {
			return
		}
		if checked := next.Check(l.checking); checked != nil {
			l.Offer(next.space, Witness{checked.Structure(), "from " + next.Path()})
			l.checked.Store(next.Problem, checked)
		}
		l.update(s, func(e *entry) {
			if len(e.stock.codes) > 0 && e.stock.codes[0] == next {
				e.stock.codes = e.stock.codes[1:]
			}
		})
	}
}

// Held is Known, with the codes that files hold for s itself.
func (l *Library) Held(s code.Space) Witness {
	l.fetch(simplest(s))
	return l.Known(s)
}

// Checked returns the code of p that has been taken from a file, or nil. It
// needs no second check.
func (l *Library) Checked(p code.Problem) *certificate.Witness {
	stored, _ := l.checked.Load(p)
	witness, _ := stored.(*certificate.Witness)
	return witness
}

// Claimed returns the bounds on s if all that files claim is true. It checks
// nothing, so they are no result.
func (l *Library) Claimed(s code.Space) (lower, upper int) {
	s = simplest(s)
	l.update(s, func(e *entry) { lower, upper = e.size(), l.reckon(s).bound })
	return lower, upper
}
