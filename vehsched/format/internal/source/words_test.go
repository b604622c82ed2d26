package source

import (
	"slices"
	"testing"
)

func TestNamesNeverRepeat(t *testing.T) {
	names := Names{}
	var got []string
	for _, wanted := range []string{"a", "a (2)", "a", "a", "a (3)"} {
		got = append(got, names.Take(wanted))
	}
	if want := []string{"a", "a (2)", "a (3)", "a (4)", "a (3) (2)"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
