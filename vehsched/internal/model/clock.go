package model

// Mod returns t on the clock face, in [0, period).
func Mod(t, period int) int {
	if t %= period; t < 0 {
		t += period
	}
	return t
}

// CeilDiv returns a/b rounded up, for b > 0.
func CeilDiv(a, b int) int {
	return -FloorDiv(-a, b)
}

// FloorDiv returns a/b rounded down, for b > 0.
func FloorDiv(a, b int) int {
	if a%b < 0 {
		return a/b - 1
	}
	return a / b
}

// GCD returns the greatest common divisor of two numbers that are not negative.
func GCD(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
