package main

import (
	"runtime/debug"
	"testing"
)

func TestVersionFindsTheCommitWithAndWithoutACheckout(t *testing.T) {
	for want, info := range map[string]*debug.BuildInfo{
		"abc":          {Settings: []debug.BuildSetting{{Key: "vcs.revision", Value: "abc"}}},
		"0123456789ab": {Main: debug.Module{Version: "v0.0.0-20260102030405-0123456789ab"}},
		"as tagged":    {Main: debug.Module{Version: "v1.2.3"}},
		"unknown":      {},
	} {
		if got := versionOf(info).Commit; got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if v := document[version](t, invoke(t, "version", "--json").expect(t, exitOK)); v.Version == "" {
		t.Errorf("%+v", v)
	}
}
