// The list function reads a note's rules and its access log. It cannot write.
package main

import (
	"notegate/internal/function"
	"notegate/internal/httpapi"
)

func main() { function.Serve(httpapi.List) }
