// The public function answers what needs no credential. It cannot reach the table.
package main

import (
	"notegate/internal/function"
	"notegate/internal/httpapi"
)

func main() { function.Serve(httpapi.Public) }
