package main

import (
	"strings"
	"testing"
	"time"
)

func TestPlainProgressIsThrottled(t *testing.T) {
	var out strings.Builder
	m := &meter{out: &out}
	for tenths := range 200 {
		m.set([]string{"first", "second", "third"}[min(tenths/12, 2)])
		m.show(time.Duration(tenths) * time.Second / 10)
	}
	if want := "  1.0s  first\n  2.0s  second\n  3.0s  third\n 18.0s  third\n"; out.String() != want {
		t.Errorf("got\n%swant\n%s", &out, want)
	}
}

func TestLiveProgressFitsOneLineAndIsErased(t *testing.T) {
	var out strings.Builder
	m := &meter{out: &out, width: 13}
	m.set("a long state")
	m.show(time.Second / 10)
	m.erase()
	if want := "\r  0.1s  a lo\r            \r"; out.String() != want {
		t.Errorf("got %q", &out)
	}
}
