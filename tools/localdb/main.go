// Localdb serves an in-memory stand-in for DynamoDB with the sample table, for make local.
package main

import (
	"flag"
	"log"
	"net/http"
	"time"

	"notegate/test/support/fakedynamo"
	"notegate/test/support/sampletable"
)

// tableName is what sam local makes of !Ref Table.
const tableName = "Table"

func main() {
	address := flag.String("listen", "127.0.0.1:8000", "the address to serve on")
	flag.Parse()
	dynamo := fakedynamo.New(tableName)
	if err := dynamo.Load(tableName, sampletable.Items); err != nil {
		log.Fatal(err)
	}
	server := &http.Server{Addr: *address, Handler: dynamo, ReadHeaderTimeout: time.Minute}
	log.Fatal(server.ListenAndServe())
}
