package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/pflag"

	"certify/internal/engine/classify"
	"certify/internal/report"
	"certify/internal/workflow/forecast"
	"certify/prove"
)

func estimateCommand() command {
	return command{
		name: "estimate", arguments: "PROBLEM -k K [flags]",
		summary: "Estimate the time and the proof that ruling out a size by classification would take",
		examples: []string{
			"certify estimate 'A(18,8,7)' -k 34",
			"certify estimate 'A(17,8)' -k 37 --effort 30s --json",
		},
		setup: setupEstimate,
	}
}

func setupEstimate(flags *pflag.FlagSet) action {
	var (
		problem   = addProblemFlags(flags)
		size      = flags.IntP("size", "k", 0, "rule out codes with `K` words")
		estimator classify.Estimator
		run       runFlags
	)
	flags.DurationVar(&estimator.Effort, "effort", 2*time.Second, "spend about `TIME` on making each list, and as much on sampling it")
	flags.Uint64Var(&estimator.Seed, "seed", 0, "seed `S` of the samples")
	run.declareForOneCore(flags)
	return func(ctx context.Context, c *console, args []string) (exitCode, error) {
		_, flagErr := run.options(c)
		p, err := problem.problem()
		switch err = cmp.Or(noArguments(args), flagErr, err); {
		case err != nil:
			return exitUsage, err
		case *size < 1:
			return exitUsage, errors.New("name the number of words with -k, as in -k 34")
		case estimator.Effort <= 0:
			return exitUsage, fmt.Errorf("--effort %v is not positive", estimator.Effort)
		}
		ctx, cancel := run.limit(ctx)
		defer cancel()
		estimator.Report = func(q classify.Question) {
			c.progress(prove.Progress{Subject: p.String(), Stage: "sampling " + q.String()})
		}
		record, err := forecast.Make(ctx, p, *size, estimator)
		switch {
		case err != nil:
			return exitUsage, err
		case run.json:
			return exitOK, report.WriteJSON(c, record)
		}
		return exitOK, record.Write(c)
	}
}
