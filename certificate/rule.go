package certificate

import "fmt"

// A Rule is a way to prove a claim. Its value is its tag in the file.
type Rule int

// The rules. docs/reference/certificate.md gives each one's data and argument.
const (
	Diameter   Rule = 1 + iota // no two words are far enough apart
	Puncture                   // delete a coordinate
	Parity                     // append a parity bit
	AllOnes                    // add the all-ones word
	Average                    // combine bounds on regions, averaged over the symmetries
	Search                     // exhaust a tree of partial codes
	Delsarte                   // a dual solution of Delsarte's linear programme
	Theta                      // a dual solution of Schrijver's semidefinite programme
	Refutation                 // an LRAT refutation of a formula
	Moments                    // a sum of non-negative terms on sets of words, for a code of one exact size
)

// The rules that are argued in classification.go, rankin.go and anchor.go.
const (
	Classification Rule = 13 + iota // extend the classified codes of one length less
	Rankin                          // the words are linearly independent
	Anchor                          // move each word of each listed code to all ones
)

type definition struct {
	name, meaning string
	// derive reads the body and returns the bound that it proves for the
	// claim's space, or abandons the proof.
	derive func(*proof) int
}

func (r Rule) definition() (d definition, known bool) {
	d, known = map[Rule]definition{
		Diameter:   {"diameter", "no two allowed words are far enough apart", deriveDiameter},
		Puncture:   {"puncturing", "deleting a coordinate lowers distances by at most one", derivePuncture},
		Parity:     {"parity", "a parity bit makes every distance even", deriveParity},
		AllOnes:    {"all-ones word", "the all-ones word can be added to every code", deriveAllOnes},
		Average:    {"averaging", "bounds on parts of the space, averaged over its symmetries (shortening, packing, complement, monotonicity)", deriveAverage},
		Search:     {"search", "an exhaustive tree of partial solutions, with a checked bound at every leaf", deriveSearch},
		Delsarte:   {"Delsarte LP", "a dual solution of Delsarte's linear programme, checked exactly", deriveDelsarte},
		Theta:      {"theta SDP", "a dual solution of Schrijver's semidefinite programme, checked exactly", deriveTheta},
		Refutation: {"SAT refutation", "an LRAT refutation of a formula that the checker rebuilt, so the encoder is trusted too", deriveRefutation},
		Moments:    {"moments", "in a code with one word more, a sum of squares and of inequalities on counts would be negative", deriveMoments},

		Classification: {"classification", "the codes of one length less are listed up to symmetry, and each is extended in every way", deriveClassification},
		Rankin:         {"Rankin's bound", "two words share fewer ones than random ones would, so the words are linearly independent", deriveRankin},
		Anchor:         {"anchoring", "with the all-ones word added, a code is a translate of a listed one", deriveAnchor},
	}[r]
	return d, known
}

// takesExceptions reports whether the rule's premises may have exceptions.
func (r Rule) takesExceptions() bool {
	return r == Average || r == Search || r == Classification || r == Anchor
}

// version returns the first format that has the rule.
func (r Rule) version() int {
	if r <= Refutation {
		return Version
	}
	return LatestVersion
}

// String returns the rule's name.
func (r Rule) String() string {
	if d, known := r.definition(); known {
		return d.name
	}
	return fmt.Sprintf("rule %d", int(r))
}

// Meaning returns one line on why the rule holds.
func (r Rule) Meaning() string {
	d, _ := r.definition()
	return d.meaning
}
