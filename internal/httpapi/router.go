package httpapi

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
)

// patterns are the segments of each route's pattern.
var patterns = map[string][]string{}

func init() {
	for _, route := range routes {
		patterns[route.Pattern] = strings.Split(route.Pattern, "/")
	}
}

// match is where a request leads. http.ServeMux would not do: it redirects on
// slashes and dots, and words its own 404 and 405.
type match struct {
	// route is nil if the path has no such method, or there is no such path.
	route *Route
	// allowed are the path's methods, if it has not the one asked for.
	allowed  []string
	public   bool
	segments []string
}

func matchRoute(method string, address *url.URL) (m match) {
	if method == http.MethodOptions {
		return match{route: &preflight, public: true}
	}
	m.segments = strings.Split(strings.TrimSuffix(address.EscapedPath(), "/"), "/")
	for i, segment := range m.segments {
		m.segments[i], _ = url.PathUnescape(segment) // EscapedPath is always well formed.
	}
	for i := range routes {
		if !slices.EqualFunc(patterns[routes[i].Pattern], m.segments, fits) {
			continue
		}
		m.public = routes[i].Function == Public
		if routes[i].Method == method {
			m.route = &routes[i]
			return m
		}
		m.allowed = append(m.allowed, routes[i].Method)
	}
	return m
}

func fits(pattern, segment string) bool {
	return pattern == segment || segment != "" && strings.HasPrefix(pattern, "{")
}

func (m match) pathValue(name string) string {
	return m.segments[slices.Index(patterns[m.route.Pattern], "{"+name+"}")]
}

// name stands for the request in logs, where a path might hold a pasted secret.
func (m match) name() string {
	if m.route == nil {
		return "unmatched"
	}
	return m.route.Method + " " + m.route.Pattern
}
