// The identities function manages agent identities.
package main

import (
	"notegate/internal/function"
	"notegate/internal/httpapi"
)

func main() { function.Serve(httpapi.Identities) }
