package web

import (
	"net"
	"net/http"
	"net/netip"
	"slices"
	"strings"
)

const contentPolicy = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; " +
	"img-src 'self' data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"

func setPolicy(h http.Header) {
	h.Set("Content-Security-Policy", contentPolicy)
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("Referrer-Policy", "no-referrer")
	h.Set("Cross-Origin-Resource-Policy", "same-origin")
	h.Set("Cache-Control", "no-store") // files come and go, and some are protected
}

// screen keeps another site from using a reader's browser to reach the server,
// either directly or by pointing a name of its own at the server's address.
func (s *Server) screen(r *http.Request) error {
	if !s.knowsHost(r) {
		return refusef(http.StatusForbidden, "bad_host", "this server does not answer to that host name; its owner can add it with --allow-host")
	}
	site := r.Header.Get("Sec-Fetch-Site")
	followsLink := r.Method == http.MethodGet && r.Header.Get("Sec-Fetch-Dest") == "document"
	if (site == "cross-site" || site == "same-site") && !followsLink {
		return refusef(http.StatusForbidden, "cross_origin", "other sites may link to this server, but not call it")
	}
	return nil
}

func (s *Server) knowsHost(r *http.Request) bool {
	host := hostName(r.Host)
	if host == "localhost" || slices.ContainsFunc(s.config.Hosts, func(h string) bool { return hostName(h) == host }) {
		return host != ""
	}
	if address, err := netip.ParseAddr(host); err == nil && address.IsLoopback() {
		return true
	}
	local, ok := r.Context().Value(http.LocalAddrContextKey).(net.Addr)
	return ok && hostName(local.String()) == host
}

// hostName drops the port, which a tunnel or a proxy changes.
func hostName(address string) string {
	if host, _, err := net.SplitHostPort(address); err == nil {
		address = host
	}
	return strings.ToLower(strings.TrimSuffix(strings.Trim(address, "[]"), "."))
}
