package workbench

import (
	"crypto/subtle"
	"net"
	"net/http"
	"slices"
	"strings"
)

// pagePolicy lets the page load only what the workbench serves, and no other site frame it.
const pagePolicy = "default-src 'none'; script-src 'self'; style-src 'self'; style-src-attr 'unsafe-inline'; img-src 'self' data:; connect-src 'self'; " +
	"frame-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'none'"

// filePolicy runs a report as a stranger to the workbench, since a study may come from someone else.
const filePolicy = "sandbox allow-scripts allow-downloads allow-modals; default-src 'none'; script-src 'unsafe-inline'; " +
	"style-src 'unsafe-inline'; img-src data:; frame-ancestors 'self'"

// guard lets only the owner's requests through.
//
// The key is no cookie, because a browser would send that to every port of this machine.
type guard struct {
	key  string
	port string
	next http.Handler
}

func (g guard) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	w.Header().Set("Content-Security-Policy", pagePolicy)
	w.Header().Set("X-Content-Type-Options", "nosniff")
	w.Header().Set("Referrer-Policy", "same-origin")
	w.Header().Set("Cache-Control", "no-store")
	origin := r.Header.Get("Origin")
	switch {
	case !g.isOurHost(r.Host):
		// Another site may have pointed its name at this machine.
		http.Error(w, "The workbench answers only at the address that taktfleet printed, not under another host name.", http.StatusForbidden)
	case origin != "" && origin != "http://"+r.Host:
		http.Error(w, "The workbench takes no requests from other sites.", http.StatusForbidden)
	case subtle.ConstantTimeCompare([]byte(keyOf(r)), []byte(g.key)) != 1:
		http.Error(w, "The key in this address is missing or wrong. It changes each time the workbench starts.\n"+
			"Open the address that taktfleet printed, or start the program again. Your study is as you left it.", http.StatusForbidden)
	default:
		g.next.ServeHTTP(w, r)
	}
}

func (g guard) isOurHost(hostAndPort string) bool {
	host, port, err := net.SplitHostPort(hostAndPort)
	if err != nil {
		host = hostAndPort
		port = "80" // which a browser leaves out
	}
	return port == g.port && slices.Contains([]string{loopback, "localhost"}, strings.ToLower(host))
}

// keyOf finds the key of a script in its path, since a module's imports drop the query.
func keyOf(r *http.Request) string {
	rest, isAsset := strings.CutPrefix(r.URL.Path, "/assets/")
	if !isAsset {
		return r.URL.Query().Get("key")
	}
	key, _, _ := strings.Cut(rest, "/")
	return key
}
