package report

import (
	"fmt"
	"math"
	"strconv"

	"github.com/taktfleet/taktfleet/vehsched/internal/words"
)

// grouped writes a number with commas between thousands.
func grouped(n int) string {
	if n > -1000 && n < 1000 {
		return strconv.Itoa(n)
	}
	return fmt.Sprintf("%s,%03d", grouped(n/1000), max(n%1000, -n%1000))
}

// decimal keeps a decimal place only where it matters.
func decimal(x float64) string {
	if x < 100 {
		return strconv.FormatFloat(x, 'f', 1, 64)
	}
	return grouped(int(math.Round(x)))
}

func counted(n int, noun string) string {
	return grouped(n) + " " + words.Plural(n, noun)
}

func percent(part, whole int) string {
	return fmt.Sprintf("%.0f%%", 100*float64(part)/float64(whole))
}

func timeSpan(seconds int) string {
	if seconds%60 != 0 {
		return counted(seconds, "second")
	}
	return counted(seconds/60, "minute")
}
