// Package census lists the codes of one size up to equivalence, with their
// groups, and a certificate that the list is complete.
//
// A certificate ends in a plain bound. That of a census ends in the bound that
// counting gives, with the list as a further premise, so the checker and any other
// reader of the format check the list as they do any lemma.
package census

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"certify/certificate"
	"certify/code"
	"certify/internal/engine"
	"certify/internal/engine/classify"
	"certify/internal/engine/classify/canon"
	"certify/internal/engine/plan"
	"certify/internal/storage/store"
	"certify/internal/trusted/spool"
	"certify/internal/trusted/tree"
	"certify/internal/trusted/wire"
)

// Options steers Run.
type Options struct {
	Jobs   int    // at least 1
	Store  string // a folder for the checkpoint; empty means none
	Report engine.Reporter
	Warn   func(message string)
}

// Run classifies the codes of a size, and hands the certificate to deliver. The
// checkpoint stays until that has succeeded.
func Run(ctx context.Context, p code.Problem, size int, o Options, deliver func(*certificate.Certificate) error) error {
	q := classify.Question{Space: p.Space(), Size: size}
	if err := q.Validate(); err != nil {
		return err
	}
	run := func(j classify.Journal) error {
		c := classify.Classifier{Jobs: o.Jobs, Report: o.Report}
		if err := c.Resume(ctx, j); err != nil {
			return err
		}
		list, err := c.List(ctx, q)
		if list == nil {
			return errors.Join(err, ctx.Err())
		}
		cert, err := Certify(ctx, p, list)
		if err != nil {
			return err
		}
		return deliver(cert)
	}
	if o.Store == "" {
		return run(nil)
	}
	s, err := store.Open(o.Store, new(certificate.Checker), o.Warn)
	if err != nil {
		return err
	}
	for fresh := false; ; fresh = true {
		checkpoint, err := s.Journal(ctx, store.Instance{Space: q.Space}, size)
		if err != nil {
			return err
		}
		if err = run(checkpoint); err == nil {
			return checkpoint.Drop()
		}
		if fresh || !errors.Is(err, classify.ErrJournal) {
			return errors.Join(err, checkpoint.Close())
		}
		o.Warn(fmt.Sprintf("a checkpoint is unsound, so its search starts again (%v)", err))
		if err := checkpoint.Drop(); err != nil {
			return err
		}
	}
}

// Certify returns the certificate that holds a list of the codes of p.
func Certify(ctx context.Context, p code.Problem, list *certificate.Theorem) (*certificate.Certificate, error) {
	if list.Exceptions() == 0 {
		return certificate.New(ctx, p, nil, list)
	}
	plain, err := plan.NewLibrary(0).Upper(p.Space())
	if err != nil {
		return nil, err
	}
	var body wire.Buffer // an Average of one region, the whole space
	body.Big(big.NewInt(1))
	body.Int(1)
	body.Big(big.NewInt(1))
	tree.Region{Free: code.Ones(p.N)}.Append(&body)
	upper, err := new(certificate.Checker).Accept(ctx, certificate.Lemma{
		Claim: plain.Claim(), Rule: certificate.Average, Premises: []*certificate.Theorem{plain, list}, Body: spool.Bytes(body),
	})
	if err != nil {
		return nil, err
	}
	return certificate.New(ctx, p, list.Claim().Except[0], upper)
}

// A Census is all the codes of a size, up to the symmetries of the problem.
type Census struct {
	Problem code.Problem
	Size    int
	Classes []Class // the largest groups first
}

// A Class is a code, and the number of symmetries that map it onto itself.
type Class struct {
	Code  code.Code
	Order *big.Int
}

// Read returns the census in a checked certificate. The checker vouches that no
// class is missing, and each code is tested to be an image of the one that it saw.
// That no class is repeated, and the orders, rest on canonical forms.
func Read(ctx context.Context, s certificate.Summary) (Census, error) {
	if s.Question != certificate.LargestCode {
		return Census{}, errors.New("the certificate is about a graph")
	}
	list := s.Steps[len(s.Steps)-1].Claim
	for _, step := range s.Steps {
		if step.Claim.Space == list.Space && classify.Lists(step.Rule) && len(step.Claim.Except) > 0 {
			list = step.Claim
		}
	}
	census, labeller := Census{Problem: s.Problem, Size: list.Bound + 1}, canon.NewLabeller(list.Space)
	for _, c := range list.Except {
		if len(c) != census.Size {
			return Census{}, fmt.Errorf("the certificate lists parts of the codes of size %d, and not the codes", census.Size)
		}
		form, err := labeller.Form(ctx, c)
		if err != nil {
			return Census{}, err
		}
		if !mapsOnto(list.Space, form.Map, c, form.Code) {
			return Census{}, errors.New("a canonical form is not equivalent to its code, which is a bug in certify")
		}
		census.Classes = append(census.Classes, Class{form.Code, form.Order()})
	}
	slices.SortFunc(census.Classes, func(a, b Class) int {
		if order := b.Order.Cmp(a.Order); order != 0 {
			return order
		}
		return slices.Compare(a.Code, b.Code)
	})
	census.Classes = slices.CompactFunc(census.Classes, func(a, b Class) bool { return slices.Equal(a.Code, b.Code) })
	return census, nil
}

// mapsOnto reports whether g is a symmetry of s that takes c onto a sorted code.
func mapsOnto(s code.Space, g code.Isometry, c, sorted code.Code) bool {
	image := make(code.Code, len(c))
	for i, w := range c {
		image[i] = g.Apply(w)
	}
	slices.Sort(image)
	return g.Preserves(s) && slices.Equal(image, sorted)
}

// Symmetries returns the order of the group of the problem.
func (c Census) Symmetries() *big.Int {
	order := new(big.Int).MulRange(1, int64(c.Problem.N))
	switch c.Problem.Space().Translations() {
	case code.AllTranslations:
		return order.Lsh(order, uint(c.Problem.N))
	case code.EvenTranslations:
		return order.Lsh(order, uint(c.Problem.N-1))
	default:
		return order
	}
}

// Codes returns the number of codes in all classes together.
func (c Census) Codes() *big.Int {
	total, group := new(big.Int), c.Symmetries()
	for _, class := range c.Classes {
		total.Add(total, new(big.Int).Quo(group, class.Order))
	}
	return total
}
