package report

import "testing"

func TestNumbersReadAsPeopleWriteThem(t *testing.T) {
	for _, test := range [][2]string{
		{grouped(999), "999"},
		{grouped(1_002_030), "1,002,030"},
		{grouped(-12_005), "-12,005"},
		{decimal(7.25001), "7.3"},
		{decimal(12345.6), "12,346"},
		{timeSpan(60), "1 minute"},
		{timeSpan(90), "90 seconds"},
	} {
		if test[0] != test[1] {
			t.Errorf("got %q, want %q", test[0], test[1])
		}
	}
}
