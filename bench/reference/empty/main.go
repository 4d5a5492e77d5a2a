// The empty function is the least that a Go Lambda can cost at start.
package main

import "github.com/aws/aws-lambda-go/lambda"

func main() {
	lambda.Start(func() (map[string]int, error) { return map[string]int{"statusCode": 200}, nil })
}
