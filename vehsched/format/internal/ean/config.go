package ean

import (
	"context"
	"fmt"
	"maps"
	"path"
	"slices"
	"strings"

	"github.com/taktfleet/taktfleet/vehsched/format/internal/table"
	"github.com/taktfleet/taktfleet/vehsched/lineplan"
)

// The limits on includes. The count stops files that include each other twice over.
const (
	maxIncludeDepth = 16
	maxIncludes     = 256
)

// Config holds a dataset's settings. It keeps the first error that a getter
// meets, for Err to return.
type Config struct {
	name     string
	settings map[string]setting // by key in lower case
	keys     []string           // as first written, in that order
	files    int
	err      error
}

type setting struct {
	value, file string
	line        int
}

// ReadConfig reads settings and the files that they include. Of several values
// for a key, the last one holds.
func (f *Folder) ReadConfig(ctx context.Context, name string) (*Config, error) {
	config := NewConfig(name)
	return config, config.read(ctx, f, []string{name})
}

// read reads the last file of a chain of includes.
func (c *Config) read(ctx context.Context, f *Folder, chain []string) error {
	name := chain[len(chain)-1]
	return f.rows(ctx, name, func(row table.Row) error {
		key := strings.ToLower(row.Cell(0))
		given := setting{strings.Trim(strings.Join(row.Cells[1:], "; "), `"; `), name, row.Line}
		if key == "include" || key == "include_if_exists" {
			return c.include(ctx, f, chain, given, key == "include")
		}
		if key != "setting-name" {
			c.set(row.Cell(0), given)
		}
		return nil
	})
}

func (c *Config) set(key string, given setting) {
	if _, known := c.settings[strings.ToLower(key)]; !known {
		c.keys = append(c.keys, key)
	}
	c.settings[strings.ToLower(key)] = given
}

// Setting is a key with its value.
type Setting struct{ Key, Value string }

// NewConfig returns a Config without settings.
func NewConfig(name string) *Config { return &Config{name: name, settings: map[string]setting{}} }

// Set gives a key a value.
func (c *Config) Set(key, value string) { c.set(key, setting{value: value, file: c.name}) }

// Clone returns a copy that can be changed.
func (c *Config) Clone() *Config {
	return &Config{name: c.name, settings: maps.Clone(c.settings), keys: slices.Clone(c.keys)}
}

// Settings returns each key with the value that holds.
func (c *Config) Settings() []Setting {
	settings := make([]Setting, len(c.keys))
	for i, key := range c.keys {
		settings[i] = Setting{key, c.settings[strings.ToLower(key)].value}
	}
	return settings
}

func (c *Config) include(ctx context.Context, f *Folder, chain []string, given setting, needed bool) error {
	name := path.Clean(strings.ReplaceAll(given.value, `\`, "/"))
	if !path.IsAbs(name) {
		name = path.Join(path.Dir(given.file), name)
	}
	place := fmt.Sprintf("%s: line %d", given.file, given.line)
	longer := append(slices.Clone(chain), name)
	switch c.files++; {
	case slices.Contains(chain, name):
		return fmt.Errorf("%s: the includes form a cycle: %s", place, strings.Join(longer, " includes "))
	case len(chain) > maxIncludeDepth:
		return fmt.Errorf("%s: includes are nested deeper than the limit of %d", place, maxIncludeDepth)
	case c.files > maxIncludes:
		return fmt.Errorf("%s: there are more includes than the limit of %d", place, maxIncludes)
	case f.Has(name):
		return c.read(ctx, f, longer)
	case !needed:
		return nil
	case path.Base(name) == "Global-Config.cnf":
		f.WarnAt(place, "%s is missing, so LinTim's usual defaults apply", given.value)
		return nil
	}
	return fmt.Errorf("%s: the included file %s is missing", place, given.value)
}

// Err returns the first error that a getter met.
func (c *Config) Err() error { return c.err }

func (c *Config) fail(key string, err error) {
	if given := c.settings[key]; c.err == nil {
		c.err = fmt.Errorf("%s: line %d: %s: %w", given.file, given.line, key, err)
	}
}

// Text returns a setting as it was written.
func (c *Config) Text(key, fallback string) string {
	if given, set := c.settings[key]; set && given.value != "" {
		return given.value
	}
	return fallback
}

// Int returns a setting that must lie between least and most.
func (c *Config) Int(key string, fallback, least, most int) int {
	given, set := c.settings[key]
	if !set {
		return fallback
	}
	value, err := table.ParseInt(given.value, table.UnknownMark)
	if err == nil && (value < least || value > most) {
		err = fmt.Errorf("%d is outside the limits of %d to %d", value, least, most)
	}
	if err != nil {
		c.fail(key, err)
		return fallback
	}
	return value
}

// Duration returns a setting in time units, 0 if it is not given.
func (c *Config) Duration(key string) int {
	return c.Int(key, 0, 0, lineplan.MaxDuration)
}

// Bool returns a setting that is true or false.
func (c *Config) Bool(key string, fallback bool) bool {
	switch text := c.Text(key, ""); strings.ToLower(text) {
	case "true":
		return true
	case "false":
		return false
	case "":
	default:
		c.fail(key, fmt.Errorf("%q is neither true nor false", text))
	}
	return fallback
}

// Period returns period_length, which must be given unless there is a fallback.
func (c *Config) Period(fallback int) int {
	period := c.Int("period_length", fallback, 1, lineplan.MaxPeriod)
	if period == 0 && c.err == nil {
		c.err = fmt.Errorf("%s does not set period_length", c.name)
	}
	return period
}

// NewLinePlan returns a line plan without lines that has the settings' name,
// period, unit and turnaround.
func (c *Config) NewLinePlan(f *Folder) *lineplan.LinePlan {
	const minute = 60
	linePlan := &lineplan.LinePlan{Format: lineplan.Format, Name: c.Text("ptn_name", ""), Period: c.Period(0), UnitSeconds: 1}
	linePlan.Defaults.Turnaround = c.Duration("vs_turn_over_time")
	if perMinute := c.Int("time_units_per_minute", 1, 1, lineplan.MaxDuration); minute%perMinute == 0 {
		linePlan.UnitSeconds = minute / perMinute
	} else {
		f.Warnf("time_units_per_minute is %d, so a unit is no whole number of seconds: clock times are shown as if it were one second, "+
			"and durations in options must be given in units", perMinute)
	}
	return linePlan
}
