package classify

// A node branches where that takes the fewest branches: on all its candidates, or
// on a column that must get further words, as an exact cover does. Where no column
// must, because the rooms have some to spare, it supposes that one is filled,
// refutes that, and so has one less to spare.
//
// Each possibility costs a colouring, and most nodes have next to no branches. So
// a node first tries what its parent did, and looks further only if that is poor.

import (
	"math"

	"certify/code"
	"certify/internal/trusted/tree"
)

// A choice is the next step of a node.
type choice struct {
	move     tree.Move
	split    bool
	branches int // for a split, those of the node that it opens
}

// A contest is the choice so far at one node.
type contest struct {
	choice
	frame      *frame
	candidates set
	rooms      *rooms
	words      set // to branch on
	trial      set
}

// pick returns the best next step. If that is a branch, it leaves the words to
// branch on in the contest.
func (w *worker) pick(c *contest, before tree.Move) choice {
	const good, fair = 2, 4 // branches
	c.branches = math.MaxInt
	if w.strategy == evenHanded {
		return w.evenPick(c)
	}
	if w.try(c, before); c.branches <= good || w.plain {
		return c.choice
	}
	if before != tree.BranchMove {
		w.try(c, tree.BranchMove)
	}
	for _, bit := range w.columns {
		for rest := w.fixed; rest != 0 && c.branches > 1; rest &= rest - 1 {
			if move := (tree.Column{Coordinate: lowest(rest), Bit: bit}).Branch(); move != before {
				w.try(c, move)
			}
		}
	}
	if c.branches > fair {
		w.tryAll(c, w.fixed)
	}
	return c.choice
}

// try makes a branch the choice, if it is possible and has fewer branches.
func (w *worker) try(c *contest, move tree.Move) {
	least := w.need()
	if move == tree.BranchMove {
		copy(c.trial, c.candidates)
	} else {
		column, _ := move.Column()
		if least -= c.rooms.of(opposite(column)); least <= 0 || least == w.need() {
			return
		}
		c.trial.intersect(c.candidates, c.frame.column(column))
	}
	if left := w.colour(c.frame, c.trial, least-1); left < c.branches {
		c.choice = choice{move, false, left}
		copy(c.words, c.trial)
	}
}

// tryAll tries every split, and the columns of the coordinates not yet tried.
func (w *worker) tryAll(c *contest, tried code.Word) {
	// A split must be repeated until nothing is spare, but each is far tighter
	// than a branch. So many spare words double its cost.
	const sparePerSplit = 20
	split, splitCost := choice{}, math.MaxInt
	for _, bit := range w.columns {
		weight := sparePerSplit + w.spare(c.rooms, bit)
		for j := 0; j < w.Space.N && c.branches > 0; j++ {
			column := tree.Column{Coordinate: j, Bit: bit}
			if tried>>j&1 == 0 {
				w.try(c, column.Branch())
			}
			if room := c.rooms.of(column); room > w.need()-c.rooms.of(opposite(column)) && c.branches > 1 && weight < 16*sparePerSplit {
				c.trial.intersect(c.candidates, c.frame.column(column))
				if left := w.colour(c.frame, c.trial, room-1); left*weight < splitCost {
					split, splitCost = choice{column.Split(), true, left}, left*weight
				}
			}
		}
	}
	if splitCost < c.branches*sparePerSplit {
		c.choice = split
	}
}
