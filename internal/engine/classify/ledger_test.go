package classify

import (
	"errors"
	"testing"

	"certify/certificate"
	"certify/code"
	"certify/internal/trusted/tree"
)

// A certificate holds the shorter lists too, so they count before the search, not after.
func TestAListStopsAtTheLimitOfAWholeCertificate(t *testing.T) {
	q := Question{code.Constant(13, 4, 3).Space(), 26} // two classes
	var c Classifier
	l := c.listing(q)
	if err := c.plant(t.Context(), l); err != nil {
		t.Fatal(err)
	}
	want := 0
	for _, short := range c.lists {
		for _, words := range short.codes {
			want += len(words) + 1
		}
	}
	if l.beneath != want || want == 0 || listedWords(append(l.premises, l.premises...), map[*certificate.Theorem]bool{}) != want {
		t.Errorf("the shorter lists have %d words, but %d are counted", want, l.beneath)
	}
	l.beneath = tree.MaxExceptionWords - 2*27 + 1
	_, err := c.List(t.Context(), q)
	if limit, ok := errors.AsType[*code.LimitError](err); !ok || limit.Limit != 1 {
		t.Errorf("got %v", err)
	}
}
