package console

import "strings"

// clerkProtection are the hosts of the checks against bots in Clerk's sign-in form.
const clerkProtection = "https://challenges.cloudflare.com https://*.protect.clerk.com"

// contentSecurityPolicy allows the console's own files and API, and with Clerk
// what Clerk's documentation asks for. Neither allows an inline script or framing.
func contentSecurityPolicy(clerk clerkInstance) string {
	directives := []string{"default-src 'none'", "base-uri 'none'", "form-action 'none'", "frame-ancestors 'none'"}
	if clerk.origin == "" {
		directives = append(directives,
			"script-src 'self'",
			"connect-src 'self'",
			"style-src 'self'",
			"img-src 'self'",
			"require-trusted-types-for 'script'",
		)
	} else {
		directives = append(directives,
			"script-src 'self' "+clerk.origin+" "+clerkProtection,
			"connect-src 'self' "+clerk.origin+" https://*.protect.clerk.com:*",
			"style-src 'self' 'unsafe-inline'",
			"img-src 'self' https://img.clerk.com",
			"worker-src 'self' blob:",
			"frame-src "+clerkProtection,
		)
	}
	return strings.Join(directives, "; ")
}
