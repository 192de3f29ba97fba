// Package certificate defines the certificate format and its checker, the only
// part of certify that has to be trusted. docs/reference/certificate.md specifies both.
//
// An upper bound is built from lemmas. A [Theorem] is a lemma that the checker
// has accepted, and there is no other way to obtain one. A [Certificate] joins
// a theorem to a checked code, so holding one means that its bounds are proved.
//
// The checker computes with integers and rationals only, and knows no
// published value. Each rule has one file, which opens with its argument.
package certificate

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"runtime"
	"slices"
	"sync"

	"certify/code"
	"certify/internal/trusted/spool"
	"certify/internal/trusted/tree"
	"certify/internal/trusted/wire"
)

// A Claim says that every code in Space has at most Bound words, unless a
// symmetry of the space maps one of the codes in Except into it. With Graph set
// it says instead that no clique has more than Bound vertices.
type Claim struct {
	Space  code.Space
	Graph  *code.Graph
	Bound  int
	Except []code.Code
}

// String returns the claim in words.
func (c Claim) String() string {
	switch {
	case c.Graph != nil:
		return fmt.Sprintf("no clique has more than %d vertices", c.Bound)
	case len(c.Except) > 0:
		listed := "the listed code"
		if len(c.Except) > 1 {
			listed = fmt.Sprintf("one of %d listed codes", len(c.Except))
		}
		if size := len(c.Except[0]); !slices.ContainsFunc(c.Except, func(e code.Code) bool { return len(e) != size }) {
			listed += fmt.Sprintf(" of size %d", size)
		}
		return fmt.Sprintf("up to equivalence, every code for %v of size above %d contains %s", c.Space, c.Bound, listed)
	}
	return fmt.Sprintf("%v ≤ %d", c.Space, c.Bound)
}

func (c Claim) clone() Claim {
	c.Except = slices.Clone(c.Except)
	for i, exception := range c.Except {
		c.Except[i] = slices.Clone(exception)
	}
	return c
}

// A Lemma is a claim with a proposed proof.
type Lemma struct {
	Claim    Claim
	Rule     Rule
	Premises []*Theorem
	// Body is the rule's data, or nil if it has none. It must not change
	// once the lemma has been offered.
	Body *io.SectionReader
}

// A Theorem is a lemma that the checker has accepted.
type Theorem struct {
	lemma  Lemma
	detail string
	graph  [sha256.Size]byte // digest of the claim's graph as it was when checked
	claim  [sha256.Size]byte // digest of the claim, set by Load
}

// Claim returns what was proved.
func (t *Theorem) Claim() Claim { return t.lemma.Claim.clone() }

// Space returns the space of the claim.
func (t *Theorem) Space() code.Space { return t.lemma.Claim.Space }

// Bound returns the bound of the claim.
func (t *Theorem) Bound() int { return t.lemma.Claim.Bound }

// Exceptions returns how many exceptions the claim has.
func (t *Theorem) Exceptions() int { return len(t.lemma.Claim.Except) }

// Rule returns the last rule of the proof.
func (t *Theorem) Rule() Rule { return t.lemma.Rule }

// Premises returns the theorems that the last rule used.
func (t *Theorem) Premises() []*Theorem { return slices.Clone(t.lemma.Premises) }

// Body returns the data of the last rule.
func (t *Theorem) Body() *io.SectionReader {
	return io.NewSectionReader(t.lemma.Body, 0, t.lemma.Body.Size())
}

// A Checker accepts or rejects proofs. The zero value is ready, and safe for
// concurrent use.
type Checker struct {
	// Jobs is the number of cores to use; 0 means all.
	Jobs int
	// Graph is the graph that clique certificates are checked against.
	Graph *code.Graph

	known sync.Map // details of the lemmas that Load has accepted, by digest
}

// Accept checks a lemma. A faulty one gives a *Rejection.
func (c *Checker) Accept(ctx context.Context, lemma Lemma) (*Theorem, error) {
	lemma.Claim, lemma.Premises = lemma.Claim.clone(), slices.Clone(lemma.Premises)
	if lemma.Body == nil {
		lemma.Body = spool.Bytes(nil)
	}
	theorem := &Theorem{lemma: lemma}
	if lemma.Claim.Graph != nil {
		theorem.graph = digest(lemma.Claim.Graph)
	}
	err := wire.Catch(func() { theorem.detail = c.check(ctx, lemma, wire.NewReader(theorem.Body(), 0)) })
	if err != nil {
		return nil, rejection(err, fmt.Sprintf("%v by %v", lemma.Claim, lemma.Rule), code.Problem{})
	}
	return theorem, nil
}

// A proof is a lemma being checked, as its rule sees it.
type proof struct {
	*wire.Reader // the body

	ctx      context.Context
	jobs     int
	claim    Claim
	premises []Claim
	detail   string // what the rule has to tell a reader
}

// check abandons the enclosing wire.Catch unless the lemma is sound.
func (c *Checker) check(ctx context.Context, lemma Lemma, body *wire.Reader) (detail string) {
	p := &proof{Reader: body, ctx: ctx, jobs: c.Jobs, claim: lemma.Claim}
	if p.jobs <= 0 {
		p.jobs = runtime.GOMAXPROCS(0)
	}
	wire.Abort(ctx.Err())
	p.checkForm(lemma)
	rule, known := lemma.Rule.definition()
	if !known {
		p.Failf("there is no rule %d", lemma.Rule)
	}
	if bound := rule.derive(p); bound > p.claim.Bound {
		p.Failf("the rule gives the bound %d, not %d", bound, p.claim.Bound)
	}
	p.End()
	return p.detail
}

// checkForm establishes what every rule takes for granted, and fills in the
// premises.
func (p *proof) checkForm(lemma Lemma) {
	claim := lemma.Claim
	if claim.Bound < 0 || claim.Bound > maxBound || claim.Space.D > maxDistance || len(lemma.Premises) > maxLemmas {
		p.Failf("the bound, the distance or the number of premises is out of range")
	}
	if claim.Graph != nil {
		if lemma.Rule != Search || len(lemma.Premises) > 0 || len(claim.Except) > 0 || claim.Space != (code.Space{}) {
			p.Failf("a claim on a graph takes a search and nothing else")
		}
		return
	}
	if err := claim.Space.Validate(); err != nil {
		p.Failf("%v", err)
	}
	p.checkExceptions()
	for i, theorem := range lemma.Premises {
		// Only an accepted theorem on codes has a distance.
		if theorem == nil || theorem.Space().D < 1 {
			p.Failf("premise %d is not a theorem on codes", i+1)
		}
		if len(theorem.lemma.Claim.Except) > 0 && !lemma.Rule.takesExceptions() {
			p.Failf("premise %d has exceptions, which this rule cannot use", i+1)
		}
		p.premises = append(p.premises, theorem.lemma.Claim)
	}
}

func (p *proof) checkExceptions() {
	space, words := p.claim.Space, 0
	for i, exception := range p.claim.Except {
		if words += len(exception) + 1; words > tree.MaxExceptionWords || len(exception) > code.MaxVertices {
			p.Failf("the exceptions have too many words")
		}
		_, _, tooClose, err := exception.ClosePair(p.ctx, space.D)
		wire.Abort(err)
		if tooClose || slices.ContainsFunc(exception, func(w code.Word) bool { return !space.Allows(w) }) {
			p.Failf("exception %d is not a code in %v", i+1, space)
		}
	}
}
