package tree

// Limits that the checker holds every classification to.
const (
	MaxClassSize  = 1 << 12 // words in the codes that are classified
	MaxHeldWords  = 1 << 22 // candidates and chosen words along one path
	MaxGenerators = 1 << 7  // Symmetry steps in one node

	// MaxExceptionWords holds for a whole file from format version 2 on, and
	// counts one more for each exception.
	MaxExceptionWords = 1 << 28
)

// A Move is the integer that opens a step of a classification.
type Move int

// The moves that name no column, and what follows each.
const (
	ListMove     Move = iota
	CountMove         // the expected number of ones in a coordinate
	SymmetryMove      // a shift and a permutation
	ImageMove         // the same
	PartMove          // the length of the rest of the node
	BranchMove        // a node for each branch

	firstColumnMove
)

// A Column stands for the words that have Bit at Coordinate.
type Column struct{ Coordinate, Bit int }

// Branch returns the move that branches on the column's words.
func (c Column) Branch() Move { return firstColumnMove + Move(4*c.Coordinate+2*c.Bit) }

// Split returns the move that first assumes the column to be full.
func (c Column) Split() Move { return c.Branch() + 1 }

// Column returns the column of a move after BranchMove, and whether it splits.
func (m Move) Column() (c Column, split bool) {
	k := int(m - firstColumnMove)
	return Column{k / 4, k / 2 % 2}, k%2 == 1
}

// PeelMove returns the move that lists words of length n in a better order than
// ListMove. It follows those that name a column.
func PeelMove(n int) Move { return Column{n, 0}.Branch() }

// LastMove returns the greatest move for words of length n.
func LastMove(n int) Move { return PeelMove(n) }

// RosterWeight returns for how many held words the matrix of so many listed ones counts.
func RosterWeight(words int) int { return words * words / 512 }
