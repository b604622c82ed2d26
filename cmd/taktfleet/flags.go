package main

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/taktfleet/taktfleet/cmd/taktfleet/internal/job"
)

// natural is the value of a flag that takes a whole number from zero up.
type natural int

func (n *natural) Type() string   { return "N" }
func (n *natural) String() string { return strconv.Itoa(int(*n)) }

func (n *natural) Set(text string) error {
	value, err := strconv.ParseUint(text, 10, 31)
	if err != nil {
		return fmt.Errorf("expected a whole number from 0 to %d", math.MaxInt32)
	}
	*n = natural(value)
	return nil
}

func addNaturalFlag(cmd *cobra.Command, target *int, name, usage string) {
	cmd.Flags().Var((*natural)(target), name, usage)
}

// optionalNatural is a natural that stays nil unless its flag is given.
type optionalNatural struct{ target **int }

func (o optionalNatural) Type() string   { return "N" }
func (o optionalNatural) String() string { return "" }

func (o optionalNatural) Set(text string) error {
	*o.target = new(int)
	return (*natural)(*o.target).Set(text)
}

func addOptionalFlag(cmd *cobra.Command, target **int, name, usage string) {
	cmd.Flags().Var(optionalNatural{target}, name, usage)
}

// checkedText is the value of a flag that keeps its text, once that has passed a check.
type checkedText[T ~string] struct {
	target *T
	check  func(T) error
}

func (c checkedText[T]) Type() string   { return "TIME" }
func (c checkedText[T]) String() string { return string(*c.target) }

func (c checkedText[T]) Set(text string) error {
	*c.target = T(text)
	return c.check(*c.target)
}

// addTimeFlag is for a number of the line plan's units, or a time with a unit of its own.
func addTimeFlag(cmd *cobra.Command, target *job.UnitTime, name, usage string) {
	cmd.Flags().Var(checkedText[job.UnitTime]{target, job.UnitTime.Validate}, name, usage)
}

// showDefault has the help name what a job takes where a flag is not given.
func showDefault[T ~string](cmd *cobra.Command, name string, value T) {
	cmd.Flags().Lookup(name).DefValue = string(value)
}

// wholeMinutes is the value of a flag that takes a duration, in minutes unless it names a unit.
type wholeMinutes int

func (m *wholeMinutes) Type() string   { return "TIME" }
func (m *wholeMinutes) String() string { return fmt.Sprintf("%dm", int(*m)) }

func (m *wholeMinutes) Set(text string) error {
	value, err := job.ParseTime(text, "m")
	if err == nil && value%time.Minute != 0 {
		return errors.New("expected whole minutes")
	}
	*m = wholeMinutes(value / time.Minute)
	return err
}

// choice is the value of a flag that takes one of a few words.
type choice[T ~string] struct {
	target *T
	words  []string
}

func (c choice[T]) Type() string   { return "WORD" }
func (c choice[T]) String() string { return string(*c.target) }

func (c choice[T]) Set(text string) error {
	text = strings.ToLower(text)
	if !slices.Contains(c.words, text) {
		return errors.New("choose from " + strings.Join(c.words, ", "))
	}
	*c.target = T(text)
	return nil
}

// addChoiceFlag takes what target holds as the default.
func addChoiceFlag[T ~string](cmd *cobra.Command, target *T, name, usage string, choices ...T) {
	c := choice[T]{target: target}
	for _, word := range choices {
		c.words = append(c.words, string(word))
	}
	cmd.Flags().Var(c, name, usage+": "+strings.Join(c.words, ", "))
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(c.words, cobra.ShellCompDirectiveNoFileComp)))
}
