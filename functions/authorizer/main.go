// The authorizer function classifies a caller as a human, an admin key or an agent.
package main

import (
	"os"
	"time"

	"github.com/aws/aws-lambda-go/lambda"

	"notegate/internal/auth"
	"notegate/internal/auth/clerk"
	"notegate/internal/gateway"
)

func main() {
	humans, err := clerk.Configure(os.Getenv("CLERK_ISSUER"), os.Getenv("CLERK_AUTHORIZED_PARTIES"), time.Now)
	if err != nil {
		gateway.Fail(err)
	}
	lambda.Start(gateway.Authorizer{
		Identify: auth.New(gateway.OpenStore(), humans, gateway.Log).Caller,
		Log:      gateway.Log,
		SAMLocal: os.Getenv("AWS_SAM_LOCAL") == "true",
	}.Handle)
}
