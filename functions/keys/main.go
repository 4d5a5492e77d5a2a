// The keys function mints, lists and revokes API keys, and answers whoami.
package main

import (
	"notegate/internal/function"
	"notegate/internal/httpapi"
)

func main() { function.Serve(httpapi.Keys) }
