// The notes function creates, reads, searches, updates and deletes notes.
package main

import (
	"notegate/internal/function"
	"notegate/internal/httpapi"
)

func main() { function.Serve(httpapi.Notes) }
