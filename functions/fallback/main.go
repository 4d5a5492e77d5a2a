// The fallback function gets what matches no route of the gateway, such as a path with a trailing slash.
package main

import (
	"notegate/internal/gateway"
	"notegate/internal/httpapi"
)

func main() { gateway.Serve(httpapi.All) }
