package words

import "testing"

func TestWording(t *testing.T) {
	items := []string{"a", "b", "c", "d"}
	for _, c := range [][2]string{
		{Count(1, "trip"), "1 trip"},
		{Count(0, "trip"), "0 trips"},
		{List(items, 3), "a, b, c, d"},
		{List(items, 2), "a, b and 2 more"},
		{And(items, 3), "a, b, c and d"},
		{And(items, 2), "a, b and 2 more"},
		{And(Quoted(items[:1]), 2), `"a"`},
		{And(nil, 2), ""},
		{Minutes(300), "5 min"},
		{Minutes(305), "5:05 min"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
