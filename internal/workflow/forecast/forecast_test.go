package forecast_test

import (
	"strings"
	"testing"

	"certify/code"
	"certify/internal/report"
	"certify/internal/workflow/forecast"
)

func TestSampledListsAreMarkedAndRounded(t *testing.T) {
	r := forecast.Record{Parameters: report.Parameters(code.Constant(15, 6, 7)), Size: 70, Seconds: 4.4e6, Bytes: 3.21e12, Lists: []forecast.List{
		{Space: "A(12,6,5)", Size: 9, Classes: 1234, Seconds: 0.1, Bytes: 900},
		{Space: "A(13,6,6)", Size: 19, Sampled: true, Classes: 5.67e8, Seconds: 1234, Error: 0.25, Bytes: 45678},
		{Space: "A(15,6,7)", Size: 70, Sampled: true, Seconds: 0.0123},
	}}
	var text strings.Builder
	if err := r.Write(&text); err != nil {
		t.Fatal(err)
	}
	const want = `70 words in A(15,6,7): about 1200 h on one core, and 3.2 TB of proof
  list             classes        search        proof
  19 in A(13,6,6)  about 5.7e+08  1200 s ± 25%  46 kB
  70 in A(15,6,7)  none met       0.012 s ± 0%  0 B
The lists would pass the limit of 268435456 words in a certificate.
Nothing is proved. Checking takes about as long again.
`
	if text.String() != want {
		t.Errorf("got\n%s", &text)
	}
}
