// The public function answers what needs no credential. It cannot reach the table.
package main

import (
	"notegate/internal/gateway"
	"notegate/internal/httpapi"
)

func main() { gateway.Serve(httpapi.Public) }
