package notice

import (
	"errors"
	"fmt"
)

// settingError is an error whose text names settings.
type settingError struct {
	error
	settings []Setting
}

func (e *settingError) Unwrap() error { return e.error }

// placedError is an error with the place of its cause.
type placedError struct {
	place string
	cause error
}

func (e *placedError) Error() string { return joined(e.place, e.cause.Error()) }
func (e *placedError) Unwrap() error { return e.cause }

// Errorf is [fmt.Errorf] that remembers the arguments that are a [Setting].
func Errorf(format string, args ...any) error {
	return &settingError{error: fmt.Errorf(format, args...), settings: settingsAmong(args)}
}

// At puts a place, such as a file or a row, before an error. It returns nil for nil.
func At(place string, err error) error {
	if err == nil {
		return nil
	}
	return &placedError{place: place, cause: err}
}

// Of returns any error as a notice, with the places that [At] put before it and
// the settings that [Errorf] was given, however they were wrapped.
func Of(err error) Notice {
	if err == nil {
		return Notice{}
	}
	if placed, isPlaced := err.(*placedError); isPlaced { //nolint:errorlint // only a place that leads the text can be split off
		return Of(placed.cause).At(placed.place)
	}
	return Notice{Level: Error, Text: err.Error(), Settings: settingsOf(err)}
}

func settingsOf(err error) []Setting {
	switch err := err.(type) { //nolint:errorlint // this walks the tree itself
	case nil:
		return nil
	case *settingError:
		return err.settings
	case interface{ Unwrap() []error }:
		var settings []Setting
		for _, inner := range err.Unwrap() {
			settings = append(settings, settingsOf(inner)...)
		}
		return settings
	}
	return settingsOf(errors.Unwrap(err))
}
