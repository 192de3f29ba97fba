// Package forecast says what it would cost to rule out a size by classification.
package forecast

import (
	"context"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"text/tabwriter"

	"certify/code"
	"certify/internal/engine/classify"
	"certify/internal/engine/plan"
	"certify/internal/report"
	"certify/internal/trusted/tree"
)

// A Record is the forecast for one problem and size, as JSON shows it.
type Record struct {
	report.Parameters
	Size    int     `json:"size"`
	Seconds float64 `json:"seconds"`
	Bytes   float64 `json:"bytes"`
	Fits    bool    `json:"fits"`  // one certificate can hold the lists
	Lists   []List  `json:"lists"` // each after those that it needs
}

// A List is one lemma of the proof.
type List struct {
	Space   string  `json:"space"`
	Size    int     `json:"size"`
	Sampled bool    `json:"sampled"`
	Classes float64 `json:"classes"`
	Seconds float64 `json:"seconds"`
	Error   float64 `json:"error"`
	Bytes   float64 `json:"bytes"`
}

// Make estimates the classification that a proof would run, which is that of the
// problem's simplest form.
func Make(ctx context.Context, p code.Problem, size int, e classify.Estimator) (Record, error) {
	forecasts, err := e.Estimate(ctx, classify.Question{Space: plan.Simplest(p.Space()), Size: size})
	r := Record{Parameters: report.Parameters(p), Size: size}
	var words float64
	for _, f := range forecasts {
		r.Lists = append(r.Lists, List{f.Space.String(), f.Size, f.Sampled, f.Classes, f.Seconds, f.Error, f.Bytes})
		r.Seconds, r.Bytes = r.Seconds+f.Seconds, r.Bytes+f.Bytes
		words += f.Classes * float64(f.Size+1)
	}
	r.Fits = words <= tree.MaxExceptionWords
	return r, err
}

// Write writes the record for people. Of the lists that were made it shows the last.
func (r Record) Write(w io.Writer) error {
	var text strings.Builder
	fmt.Fprintf(&text, "%s in %v: about %s on one core, and %s of proof\n",
		report.Counted(r.Size, "word", "words"), code.Problem(r.Parameters), duration(r.Seconds), size(r.Bytes))
	table := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	lines := []string{"  list\tclasses\tsearch\tproof"}
	for i, l := range r.Lists {
		name := fmt.Sprintf("  %d in %s", l.Size, l.Space)
		switch {
		case l.Sampled && l.Classes == 0:
			lines = append(lines, fmt.Sprintf("%s\tnone met\t%s ± %.0f%%\t%s", name, duration(l.Seconds), 100*l.Error, size(l.Bytes)))
		case l.Sampled:
			lines = append(lines, fmt.Sprintf("%s\tabout %s\t%s ± %.0f%%\t%s", name, rounded(l.Classes), duration(l.Seconds), 100*l.Error, size(l.Bytes)))
		case i == len(r.Lists)-1:
			lines = append(lines, fmt.Sprintf("%s\t%.0f\t%s\t%s", name, l.Classes, duration(l.Seconds), size(l.Bytes)))
		}
	}
	_, _ = fmt.Fprintln(table, strings.Join(lines, "\n")) // a Builder takes everything
	_ = table.Flush()
	if !r.Fits {
		fmt.Fprintf(&text, "The lists would pass the limit of %d words in a certificate.\n", tree.MaxExceptionWords)
	}
	_, err := io.WriteString(w, text.String()+"Nothing is proved. Checking takes about as long again.\n")
	return err
}

// rounded keeps two digits.
func rounded(x float64) string {
	short := strconv.FormatFloat(x, 'g', 2, 64)
	if near, err := strconv.ParseFloat(short, 64); err == nil && x < 1e7 {
		return strconv.FormatFloat(near, 'f', -1, 64)
	}
	return short
}

func duration(seconds float64) string {
	if seconds >= 3600 {
		return rounded(seconds/3600) + " h"
	}
	return rounded(seconds) + " s"
}

func size(bytes float64) string {
	units := []string{"B", "kB", "MB", "GB", "TB"}
	power := min(int(math.Log10(max(bytes, 1)))/3, len(units)-1)
	return rounded(bytes/math.Pow10(3*power)) + " " + units[power]
}
