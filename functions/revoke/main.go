// The revoke function ends an identity's access to a note.
package main

import (
	"notegate/internal/function"
	"notegate/internal/httpapi"
)

func main() { function.Serve(httpapi.Revoke) }
