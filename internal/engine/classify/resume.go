package classify

import (
	"context"
	"errors"
	"fmt"

	"certify/internal/storage/journal"
)

// A Journal keeps finished pieces from one run to the next, as the Data of parts.
type Journal interface {
	// Replay passes the parts that were appended.
	Replay(func(journal.Part) error) error
	Append(journal.Part) error
}

// ErrJournal reports a journal that holds something else than sound pieces.
var ErrJournal = errors.New("the checkpoint holds a false piece of a classification")

// Resume takes up the pieces in j, and has new ones added to it. Nil ends that. Of
// several approaches to one list, the one that has written the most goes on.
func (c *Classifier) Resume(ctx context.Context, j Journal) error {
	if c.journal = j; j == nil {
		return nil
	}
	type start struct {
		approach
		from string
	}
	known := make(map[start]bool)
	for _, l := range c.lists {
		for _, e := range l.entries {
			known[start{l.approach, fmt.Sprint(e.from)}] = true
		}
	}
	var rivals []*listing
	rivalFor := make(map[approach]*listing)
	err := replay(ctx, j, func(p piece) error {
		l := c.listing(p.Question)
		if l.theorem != nil || known[start{p.approach, fmt.Sprint(p.from)}] {
			return nil
		}
		if l.approach != p.approach {
			if l = rivalFor[p.approach]; l == nil {
				l = &listing{approach: p.approach}
				rivalFor[p.approach], rivals = l, append(rivals, l)
			}
		}
		l.replayed = true
		return l.add(p)
	})
	for _, rival := range rivals {
		if l := c.lists[rival.Question]; len(l.entries) == 0 || rival.written() > l.written() {
			*l = *rival
		}
	}
	return err
}

func replay(ctx context.Context, j Journal, visit func(piece) error) error {
	return j.Replay(func(part journal.Part) error {
		p, ours, err := decodePiece(part.Data)
		if err != nil {
			return fmt.Errorf("%w (%w)", ErrJournal, err)
		}
		if ours {
			err = visit(p)
		}
		return errors.Join(err, ctx.Err())
	})
}
