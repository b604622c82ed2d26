package sat

import "slices"

// Shrink drops from an unsatisfiable core the members that it does not need, by
// trying without each in turn. Small cores give strong bounds and short proofs.
//
// Refute is given the other members. If it proves that they cannot hold together,
// it returns those to blame and true. If it finds a solution or runs out of work,
// it must return false, and the member stays. So the result is always a core.
func Shrink[T comparable](core []T, refute func(members []T) (blamed []T, refuted bool)) []T {
	for _, member := range core {
		i := slices.Index(core, member)
		if i < 0 || len(core) == 1 {
			continue
		}
		blamed, refuted := refute(slices.Concat(core[:i], core[i+1:]))
		if refuted {
			core = blamed
		}
	}
	return core
}
