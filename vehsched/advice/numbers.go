package advice

import "fmt"

// numberChanges numbers the independent changes, then those of the last step, then the rest.
func (a *Advice) numberChanges() {
	numbers := map[string]int{}
	number := func(c *Change) {
		key := fmt.Sprint(c.Saves, c.Moves)
		if numbers[key] == 0 {
			numbers[key] = len(numbers) + 1
		}
		c.Number = numbers[key]
	}
	for i := range a.Independent {
		number(&a.Independent[i].Change)
	}
	var steps []Step
	_, last := a.Result(0)
	if last != nil {
		steps = append(steps, *last)
	}
	for _, step := range append(steps, a.Steps...) {
		for i := range step.Changes {
			number(&step.Changes[i])
		}
	}
}
