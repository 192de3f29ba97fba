package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/pflag"

	"certify/code"
	"certify/prove"
)

// problemFlags are the flags that name one problem.
type problemFlags struct {
	set                                *pflag.FlagSet
	n, d, weight, maxWeight, minWeight int
}

func addProblemFlags(flags *pflag.FlagSet) *problemFlags {
	f := &problemFlags{set: flags}
	flags.IntVarP(&f.n, "length", "n", 0, "length `N` of the words")
	flags.IntVarP(&f.d, "distance", "d", 0, "minimum distance `D`")
	flags.IntVarP(&f.weight, "weight", "w", 0, "every word has weight `W`")
	flags.IntVarP(&f.maxWeight, "max-weight", "W", 0, "every word has weight at most `W`")
	flags.IntVar(&f.minWeight, "min-weight", 0, "every word has weight at least `W`")
	return f
}

// weights returns the interval of weights that the flags allow at length n.
func (f *problemFlags) weights(n int) (lo, hi int, err error) {
	switch {
	case f.set.Changed("weight") && (f.set.Changed("max-weight") || f.set.Changed("min-weight")):
		return 0, 0, errors.New("--weight does not combine with --max-weight or --min-weight")
	case f.set.Changed("weight"):
		return f.weight, f.weight, nil
	case f.set.Changed("max-weight"):
		return f.minWeight, f.maxWeight, nil
	}
	return f.minWeight, n, nil
}

// problem returns the valid problem that the flags name.
func (f *problemFlags) problem() (code.Problem, error) {
	if !f.set.Changed("length") || !f.set.Changed("distance") {
		return code.Problem{}, errors.New("name a problem with -n and -d, as in -n 9 -d 4 --max-weight 6, or as in 'A(9,4,<=6)'")
	}
	lo, hi, err := f.weights(f.n)
	if err != nil {
		return code.Problem{}, err
	}
	p := code.Problem{N: f.n, D: f.d, MinWeight: lo, MaxWeight: hi}
	return p, p.Validate()
}

// runFlags are the flags of every command that may take long.
type runFlags struct {
	json    bool
	timeout time.Duration
	jobs    int
}

func addRunFlags(flags *pflag.FlagSet) *runFlags {
	f := new(runFlags)
	f.declareForOneCore(flags)
	flags.IntVarP(&f.jobs, "jobs", "j", 0, "use `N` cores (default: all)")
	return f
}

func (f *runFlags) declareForOneCore(flags *pflag.FlagSet) {
	flags.BoolVar(&f.json, "json", false, "print one JSON object per line")
	flags.DurationVar(&f.timeout, "timeout", 0, "give up after `TIME`, such as 30s or 2h")
}

// options returns the flags as options that report to the console.
func (f *runFlags) options(c *console) (prove.Options, error) {
	const maxJobs = 4096
	if f.timeout < 0 {
		return prove.Options{}, fmt.Errorf("--timeout %v is negative", f.timeout)
	}
	if f.jobs < 0 || f.jobs > maxJobs {
		return prove.Options{}, fmt.Errorf("--jobs %d is not between 1 and %d", f.jobs, maxJobs)
	}
	return prove.Options{Jobs: f.jobs, Timeout: f.timeout, Progress: c.progress, Warn: c.warn}, nil
}

// limit applies --timeout to ctx.
func (f *runFlags) limit(ctx context.Context) (context.Context, context.CancelFunc) {
	if f.timeout > 0 {
		return context.WithTimeout(ctx, f.timeout)
	}
	return context.WithCancel(ctx)
}

// engineFlags are the flags of the commands that prove problems.
type engineFlags struct {
	*runFlags
	engine, solver, store string
	seed                  uint64
	library, methods      []string
	noSearch, retry       bool
}

func addEngineFlags(flags *pflag.FlagSet) *engineFlags {
	f := new(engineFlags)
	flags.StringVar(&f.engine, "engine", prove.Auto.String(), "`ENGINE`: auto, native, sat, pb or mip")
	flags.StringVar(&f.solver, "solver", "", "`PATH` of an outside DIMACS solver for the sat engine")
	flags.StringVar(&f.store, "store", "", "keep certificates and checkpoints in `DIR`, and reuse them")
	flags.StringArrayVar(&f.library, "library", nil, libraryUsage)
	flags.BoolVar(&f.noSearch, "no-search", false, "answer from the library, the store and counting alone")
	flags.StringSliceVar(&f.methods, "methods", nil, "run only the methods or families in `LIST`: "+prove.Methods())
	flags.BoolVar(&f.retry, "retry", false, "also run the methods that the store records as tried")
	flags.Uint64Var(&f.seed, "seed", 0, "seed `S` of the heuristics")
	f.runFlags = addRunFlags(flags)
	return f
}

func (f *engineFlags) options(c *console) (prove.Options, error) {
	o, err := f.runFlags.options(c)
	if err != nil {
		return o, err
	}
	o.Solver, o.Store, o.Seed = f.solver, f.store, f.seed
	o.Library, o.NoSearch, o.Methods, o.Retry = f.library, f.noSearch, f.methods, f.retry
	o.Engine, err = prove.ParseEngine(f.engine)
	return o, err
}

// noArguments refuses what is left of the command line after the flags.
func noArguments(args []string) error {
	if len(args) > 0 {
		return fmt.Errorf("unexpected argument %q", args[0])
	}
	return nil
}
