package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"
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

// seconds is the value of a flag that takes a duration, in seconds unless it names a unit.
type seconds time.Duration

func (s *seconds) Type() string   { return "TIME" }
func (s *seconds) String() string { return fmt.Sprintf("%gs", time.Duration(*s).Seconds()) }

func (s *seconds) Set(text string) error {
	value, err := parseTime(text, "s")
	*s = seconds(value)
	return err
}

// wholeMinutes is the value of a flag that takes a duration, in minutes unless it names a unit.
type wholeMinutes int

func (m *wholeMinutes) Type() string   { return "TIME" }
func (m *wholeMinutes) String() string { return fmt.Sprintf("%dm", int(*m)) }

func (m *wholeMinutes) Set(text string) error {
	value, err := parseTime(text, "m")
	if err == nil && value%time.Minute != 0 {
		return errors.New("expected whole minutes")
	}
	*m = wholeMinutes(value / time.Minute)
	return err
}

func parseTime(text, bareUnit string) (time.Duration, error) {
	if _, err := strconv.ParseFloat(text, 64); err == nil {
		text += bareUnit
	}
	value, err := time.ParseDuration(text)
	if err != nil || value < 0 {
		return 0, errors.New("expected a time such as 30s, 5m or 1h")
	}
	return value, nil
}

// choice is the value of a flag that takes one of a few words.
type choice[T ~string] struct {
	target *T
	words  []string
}

func (c choice[T]) Type() string   { return "WORD" }
func (c choice[T]) String() string { return string(*c.target) }

func (c choice[T]) Set(text string) error {
	if text = strings.ToLower(text); !slices.Contains(c.words, text) {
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

// limits are the flags that bound a search.
type limits struct {
	cmd       *cobra.Command
	started   time.Time
	timeLimit time.Duration
	effort    int
	threads   int
	seed      uint64
}

func (a *app) addLimitFlags(cmd *cobra.Command) *limits {
	l := &limits{cmd: cmd, started: a.started, timeLimit: time.Minute}
	cmd.Flags().Var((*seconds)(&l.timeLimit), "time-limit", "time for the whole run, reading and writing included; 0 for none")
	addNaturalFlag(cmd, &l.effort, "effort", "limit the work, not the time, for repeatable results; 10 is about a second")
	addNaturalFlag(cmd, &l.threads, "threads", "number of threads (default all cores)")
	cmd.Flags().Uint64Var(&l.seed, "seed", 0, "seed `N` of the search's random choices")
	return l
}

// total returns the time for the whole run, or zero if no clock applies.
func (l *limits) total() time.Duration {
	if l.effort > 0 && !l.cmd.Flags().Changed("time-limit") {
		return 0
	}
	return l.timeLimit
}

// remaining returns the time limit of a search that starts now, or zero for none.
// It keeps back what writing the result will take, up to three fifths of what is left.
func (l *limits) remaining(writing time.Duration) time.Duration {
	if l.total() == 0 {
		return 0
	}
	const stopping = 50 * time.Millisecond
	left := max(l.total()-time.Since(l.started), 0)
	return cmp.Or(left-min(writing+stopping, left*3/5), time.Nanosecond)
}
