// The public function answers what needs no credential, the console's files among it. It cannot reach the table.
package main

import (
	"os"

	"notegate/internal/console"
	"notegate/internal/gateway"
	"notegate/internal/httpapi"
)

func main() {
	handler, err := console.Mount(gateway.NewAPI(httpapi.Public), os.Getenv("CLERK_PUBLISHABLE_KEY"))
	if err != nil {
		gateway.Fail(err)
	}
	gateway.Start(handler)
}
