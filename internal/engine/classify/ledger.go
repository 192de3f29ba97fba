package classify

import (
	"context"
	"errors"
	"io"
	"math/bits"
	"slices"

	"certify/certificate"
	"certify/code"
	"certify/internal/trusted/spool"
	"certify/internal/trusted/tree"
	"certify/internal/trusted/wire"
)

// A piece is a finished span: its steps, and the forms of the codes in it.
type piece struct {
	approach
	span
	codes []code.Code
	steps []byte
}

func (p piece) encode() []byte {
	var b wire.Buffer
	p.approach.append(&b)
	p.span.append(&b)
	b.Int(len(p.codes))
	for _, c := range p.codes {
		wire.List(&b, c)
	}
	return append(b, p.steps...)
}

// decodePiece reports whether the piece is of a known strategy.
func decodePiece(data []byte) (p piece, ours bool, err error) {
	r := wire.NewBytesReader(data, 0)
	err = wire.Catch(func() {
		if p.approach, ours = readApproach(r); !ours {
			return
		}
		p.span = readSpan(r)
		for range r.Int("the number of codes", len(data)) {
			c := wire.ReadList[code.Word](r, "words", p.Size, int(code.Ones(p.Space.N)))
			if p.codes = append(p.codes, c); len(c) < p.Size {
				r.Failf("a code has %d words, not %d", len(c), p.Size)
			}
		}
		p.steps = data[r.Offset():]
	})
	return p, ours, err
}

// A digest stands for a form. If two shared one, the checker would miss a class
// and reject the list.
type digest [2]uint64

func digestOf(c code.Code) (d digest) {
	for _, w := range c {
		high, low := bits.Mul64(d[0]+uint64(w)+0x9e3779b97f4a7c15, 0xbf58476d1ce4e5b9)
		d[0], d[1] = high^low^d[1], (d[1]+low)*0x94d049bb133111eb+high
	}
	return d
}

// A ledger keeps the pieces of one question on disk. In memory it has their
// spans, and a digest for each class.
type ledger struct {
	steps, codes spool.Spool
	entries      []entry
	classes      map[digest]struct{}
	example      code.Code
}

type entry struct {
	span
	offset, size int64 // in steps
}

func (l *ledger) add(p piece) error {
	if l.classes == nil {
		l.classes = make(map[digest]struct{})
	}
	var fresh wire.Buffer
	for _, c := range p.codes {
		key := digestOf(c)
		if _, seen := l.classes[key]; !seen {
			l.classes[key], l.example = struct{}{}, c
			wire.List(&fresh, c)
		}
	}
	l.entries = append(l.entries, entry{p.span, l.written(), int64(len(p.steps))})
	_, codesErr := l.codes.Write(fresh)
	_, stepsErr := l.steps.Write(p.steps)
	return errors.Join(codesErr, stepsErr)
}

func (l *ledger) written() int64 { return l.steps.Reader().Size() }

// fits reports a list that no certificate can hold, beside so many other words.
func (l *ledger) fits(q Question, others int) error {
	if room := max(tree.MaxExceptionWords-others, 0) / (q.Size + 1); len(l.classes) > room {
		return &code.LimitError{What: "the number of classes of " + q.String(), Size: len(l.classes), Limit: room}
	}
	return nil
}

// listedWords returns how many words the lists beneath some premises take up in a
// certificate, but for those already seen.
func listedWords(premises []*certificate.Theorem, seen map[*certificate.Theorem]bool) (words int) {
	for _, list := range premises {
		if !seen[list] {
			seen[list] = true
			words += list.Exceptions()*(list.Bound()+2) + listedWords(list.Premises(), seen)
		}
	}
	return words
}

// list returns the classes in order.
func (l *ledger) list(ctx context.Context, size int) (codes []code.Code, err error) {
	r, words := wire.NewReader(l.codes.Reader(), 0), make([]code.Word, 0, size*len(l.classes))
	err = wire.Catch(func() {
		for r.More() {
			wire.Abort(ctx.Err())
			for range r.Uint() {
				words = append(words, code.Word(r.Uint()))
			}
			codes = append(codes, slices.Clip(words[len(words)-size:]))
		}
		slices.SortFunc(codes, func(a, b code.Code) int {
			wire.Abort(ctx.Err())
			return slices.Compare(a, b)
		})
	})
	return codes, err
}

// body returns head, and then the steps of some entries.
func (l *ledger) body(ctx context.Context, head []byte, entries []entry) (*io.SectionReader, error) {
	var body spool.Spool
	_, err := body.Write(head)
	for i := 0; i < len(entries) && err == nil; i++ {
		_, err = io.Copy(&body, io.NewSectionReader(l.steps.Reader(), entries[i].offset, entries[i].size))
		err = errors.Join(err, ctx.Err())
	}
	return body.Reader(), err
}
