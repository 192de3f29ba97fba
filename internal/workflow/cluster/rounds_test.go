package cluster

import (
	"errors"
	"os"
	"slices"
	"testing"
	"time"

	"certify/certificate"
	"certify/code"
	"certify/internal/engine/classify"
	"certify/internal/engine/clique"
	"certify/internal/workflow/census"
)

func splitInRounds(t *testing.T, goal Goal, patience time.Duration, dir string) folder {
	t.Helper()
	goal.Classify = true
	return folder{must(Split(t.Context(), Request{Goal: goal, Parts: 3, Patience: patience, Warn: ignore}, dir)), t, dir}
}

// finish works and merges, each time from the files alone.
func (f folder) finish() (cert *certificate.Certificate, rounds int) {
	f.t.Helper()
	for ; cert == nil; rounds++ {
		f.Plan = must(ReadPlan(f.dir))
		f.work()
		var survey *Survey
		if cert, survey = f.merge(); len(survey.Faults) > 0 || cert == nil && !survey.NewRound {
			f.t.Fatalf("round %d: %+v", rounds+1, survey)
		}
	}
	return cert, rounds
}

// packings has 11 classes (Östergård, 2010).
func packings() Goal { return Goal{Problem: code.Constant(11, 4, 4), Size: 35} }

func (f folder) expectElevenPackings() {
	f.t.Helper()
	cert, _ := f.finish()
	if list := must(census.Read(f.t.Context(), cert.Brief())); len(list.Classes) != 11 {
		f.t.Errorf("there are %d classes", len(list.Classes))
	}
}

func TestAClassificationInRounds(t *testing.T) {
	for _, patience := range []time.Duration{0, time.Hour} {
		f := splitInRounds(t, Goal{Problem: code.Constant(21, 10, 7)}, patience, t.TempDir())
		if cert, rounds := f.finish(); cert.Lower() != 13 || !cert.Optimal() {
			t.Errorf("%d rounds give %d..%d", rounds, cert.Lower(), cert.Upper())
		}
	}
	f := splitInRounds(t, Goal{Problem: code.Unrestricted(8, 3), Size: 18}, 0, t.TempDir())
	cert, rounds := f.finish()
	whole := must(new(classify.Classifier).List(t.Context(), f.question()))
	if list := must(census.Read(t.Context(), cert.Brief())); rounds < 2 || len(list.Classes) != whole.Exceptions() {
		t.Errorf("%d rounds give %d classes, and one process %d", rounds, len(list.Classes), whole.Exceptions())
	}
}

func TestRoundsImproveOnAPoorStart(t *testing.T) {
	dir := t.TempDir()
	p := &Plan{Goal: Goal{Problem: code.Constant(9, 4, 3), Classify: true}, rounds: rounds{wanted: 2, patience: 1}}
	if cert, _ := written(t, p, dir).finish(); cert.Lower() != 12 || !cert.Optimal() {
		t.Errorf("got %d..%d", cert.Lower(), cert.Upper())
	}
}

func TestAnUnfinishedPartOfARoundIsNamed(t *testing.T) {
	f := splitInRounds(t, packings(), time.Millisecond, t.TempDir())
	f.work()
	f.rewrite(2, resultExtension, func(parts []clique.Part) []clique.Part { return parts[1:] })
	if cert, survey := f.merge(); cert != nil || !slices.Equal(survey.Rerun, []int{2}) {
		t.Errorf("the survey is %+v", survey)
	}
	f.expectElevenPackings()
}

// This also holds the search to the choices of each strategy.
func TestPartsOfVersion2AreSolvedAndMerged(t *testing.T) {
	const latest = "testdata/v2-strategy2"
	if *update {
		f := splitInRounds(t, packings(), time.Millisecond, latest)
		f.work()
		check(t, errors.Join(os.Remove(f.resultPath(latest, 2)), os.Remove(ScriptPath(latest))))
	}
	for _, kept := range []string{"testdata/v2", latest} {
		dir := t.TempDir()
		check(t, os.CopyFS(dir, os.DirFS(kept)))
		folder{nil, t, dir}.expectElevenPackings()
	}
}
