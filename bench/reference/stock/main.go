// The stock function is the usual way to write one: default configuration, then one GetItem.
package main

import (
	"context"
	"log"
	"os"

	"github.com/aws/aws-lambda-go/lambda"
	"github.com/aws/aws-sdk-go-v2/config"
	"github.com/aws/aws-sdk-go-v2/service/dynamodb"
	"github.com/aws/aws-sdk-go-v2/service/dynamodb/types"
)

func main() {
	account, err := config.LoadDefaultConfig(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	client, format := dynamodb.NewFromConfig(account), &types.AttributeValueMemberS{Value: "format"}
	lambda.Start(func(ctx context.Context) (map[string]int, error) {
		_, err := client.GetItem(ctx, &dynamodb.GetItemInput{
			TableName: new(
				os.Getenv("TABLE_NAME"),
			),
			Key:            map[string]types.AttributeValue{"pk": format, "sk": format},
			ConsistentRead: new(true),
		})
		return map[string]int{"statusCode": 200}, err
	})
}
