// The fallback function gets what matches no route of the gateway, such as a path with a trailing slash.
package main

import (
	"notegate/internal/function"
	"notegate/internal/httpapi"
)

func main() { function.Serve(httpapi.All) }
