package assume

import "slices"

// valueOr returns a cell's value, or what stands for a blank.
func valueOr[T any](cell *T, blank T) T {
	if cell == nil {
		return blank
	}
	return *cell
}

func isYes(cell *bool) bool { return cell != nil && *cell }
func isNo(cell *bool) bool  { return cell != nil && !*cell }

// without leaves the list that it is given as it is.
func without[T any](items []T, drop func(T) bool) []T {
	return slices.DeleteFunc(slices.Clone(items), drop)
}

func mapped[From, To any](items []From, convert func(From) To) []To {
	var converted []To
	for _, item := range items {
		converted = append(converted, convert(item))
	}
	return converted
}

func suffixIf(holds bool, text string) string {
	if holds {
		return text
	}
	return ""
}
