package mcpapi

import (
	"net"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"notegate/internal/domain"
)

var errForeignOrigin = domain.Errorf(domain.Forbidden,
	"Pages of this Origin may not call /mcp: list it in AllowedOrigins or --allowed-origins.")

func (s *Server) hasForeignOrigin(r *http.Request) bool {
	return slices.ContainsFunc(r.Header.Values("Origin"), func(origin string) bool {
		origin = strings.ToLower(origin)
		return !slices.Contains(s.origins, origin) && !isOwnLoopback(r, origin)
	})
}

// isOwnLoopback allows for the desktop clients that send the server's address as their Origin. It asks the connection
// and not Host, so a name that was rebound to this machine stays foreign.
func isOwnLoopback(r *http.Request, origin string) bool {
	local, isTCP := r.Context().Value(http.LocalAddrContextKey).(*net.TCPAddr)
	if !isTCP || !local.IP.IsLoopback() {
		return false
	}
	return slices.ContainsFunc([]string{local.IP.String(), "localhost"}, func(host string) bool {
		own := "http://" + net.JoinHostPort(host, strconv.Itoa(local.Port))
		return origin == strings.TrimSuffix(own, ":80")
	})
}
