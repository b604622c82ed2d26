package sheet

import (
	"regexp"
	"sync"
)

// lazyPattern compiles a regular expression at its first use, so that a run which reads no sheet starts sooner.
func lazyPattern(expression string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expression) })
}
