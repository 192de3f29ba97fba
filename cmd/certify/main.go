// Command certify proves how large a binary error-correcting code can be.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"syscall"

	"github.com/spf13/pflag"

	"certify/internal/report/manual"
)

// An exitCode is the command's verdict. Scripts rely on the values.
type exitCode int

const (
	exitOK        exitCode = 0 // proved, verified, valid, all agree
	exitRejected  exitCode = 1 // rejected, contradicted, disagreed
	exitUsage     exitCode = 2 // bad usage, unreadable input, a limit passed
	exitUndecided exitCode = 3 // time ran out, or the run was interrupted
)

// worse returns the code to exit with when a run has met both.
func (c exitCode) worse(other exitCode) exitCode {
	order := []exitCode{exitOK, exitUndecided, exitUsage, exitRejected}
	return order[max(slices.Index(order, c), slices.Index(order, other))]
}

// An action runs a command whose flags are parsed. If it returns an error, that
// is printed and decides the exit code.
type action func(ctx context.Context, c *console, args []string) (exitCode, error)

// A command is one subcommand. Its setup declares the flags.
type command struct {
	name, arguments, summary string
	examples                 []string // whole command lines
	setup                    func(flags *pflag.FlagSet) action
}

func commands() []command {
	return []command{
		proveCommand(),
		verifyCommand(),
		tableCommand(),
		gainsCommand(),
		atlasCommand(),
		bundleCommand(),
		crosscheckCommand(),
		encodeCommand(),
		boundCommand(),
		classifyCommand(),
		estimateCommand(),
		searchCommand(),
		checkCommand(),
		cliqueCommand(),
		splitCommand(),
		workCommand(),
		mergeCommand(),
		completionCommand(),
		manualCommand(),
	}
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, stop) // a second Ctrl-C ends the process at once
	c := newConsole(os.Stdin, os.Stdout, os.Stderr)
	exit := run(ctx, c, os.Args[1:])
	if err := c.close(); err != nil {
		c.warnf("writing the output: %v", err)
		exit = exit.worse(exitUsage)
	}
	os.Exit(int(exit))
}

func run(ctx context.Context, c *console, args []string) exitCode {
	switch {
	case len(args) == 0:
		_, _ = fmt.Fprint(c.stderr, program().Overview())
		return exitUsage
	case args[0] == "--version" || args[0] == "version":
		c.printf("%s", describeVersion())
		return exitOK
	case args[0] == "help" && len(args) > 1:
		args = []string{args[1], "--help"}
	case args[0] == "help" || args[0] == "--help" || args[0] == "-h":
		c.printf("%s", program().Overview())
		return exitOK
	}
	for _, cmd := range commands() {
		if cmd.name == args[0] {
			return cmd.run(ctx, c, args[1:])
		}
	}
	c.warnf("there is no command %q; see certify --help", args[0])
	return exitUsage
}

// prepare declares the command's flags.
func (cmd command) prepare(c *console) (manual.Command, action) {
	flags := pflag.NewFlagSet(cmd.name, pflag.ContinueOnError)
	flags.SortFlags = false
	flags.Usage = func() {}
	act := cmd.setup(flags)
	flags.BoolVarP(&c.quiet, "quiet", "q", false, "show no progress and no warnings")
	return manual.Command{Name: cmd.name, Arguments: cmd.arguments, Summary: cmd.summary, Examples: cmd.examples, Flags: flags}, act
}

func (cmd command) run(ctx context.Context, c *console, args []string) exitCode {
	described, act := cmd.prepare(c)
	switch err := described.Flags.Parse(args); {
	case errors.Is(err, pflag.ErrHelp):
		c.printf("%s", described.Help("certify"))
		return exitOK
	case err != nil:
		c.warnf("%v; see certify %s --help", err, cmd.name)
		return exitUsage
	}
	args, err := takeProblem(described.Flags)
	if err != nil {
		return c.fail(err)
	}
	exit, err := act(ctx, c, args)
	if err != nil {
		return c.fail(err)
	}
	return exit
}
