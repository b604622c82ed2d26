package effort

import "fmt"

const (
	// Unit is the work that one unit of a caller's effort stands for, about a tenth of a second.
	Unit       = 10_000_000
	maxEffort  = 1_000_000_000
	maxThreads = 1024
)

// CheckLimits refuses an effort or a number of threads that no search can take.
func CheckLimits(effort, threads int) error {
	switch {
	case effort < 0 || effort > maxEffort:
		return fmt.Errorf("the effort must lie between 0 and %d", maxEffort)
	case threads < 0 || threads > maxThreads:
		return fmt.Errorf("the number of threads must lie between 0 and %d", maxThreads)
	}
	return nil
}
