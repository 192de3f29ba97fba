package classify

import (
	"testing"

	"certify/certificate"
)

// ListEvenHanded is List by the first strategy throughout.
func (c *Classifier) ListEvenHanded(t *testing.T, q Question) *certificate.Theorem {
	t.Helper()
	l := c.listing(q)
	l.strategy = evenHanded
	l.ladder(func(short Question) (tally, bool) {
		return tally{classes: float64(c.ListEvenHanded(t, short).Exceptions())}, true
	})
	list, err := c.List(t.Context(), q)
	if err != nil {
		t.Fatal(err)
	}
	return list
}
