package dynamo

import (
	"fmt"
	"strconv"
	"time"

	"github.com/aws/aws-sdk-go-v2/service/dynamodb/types"

	"notegate/internal/table"
)

// ttlGrace keeps DynamoDB's clock from ending a grant before ours does.
const ttlGrace = time.Hour

type item = map[string]types.AttributeValue

func text(s string) types.AttributeValue {
	return &types.AttributeValueMemberS{Value: s}
}

func number(n int64) types.AttributeValue {
	return &types.AttributeValueMemberN{Value: strconv.FormatInt(n, 10)}
}

func keyItem(key table.Key) item {
	return item{"pk": text(key.Partition), "sk": text(key.Sort)}
}

func toItem(row table.Row) item {
	stored := keyItem(row.Key)
	stored["version"] = number(row.Version)
	if row.Expires != 0 {
		stored["expires"] = number(row.Expires)
		stored["ttl"] = number(time.UnixMicro(row.Expires).Add(ttlGrace).Unix())
	}
	for _, attr := range row.Attrs {
		stored[attr[0]] = text(attr[1])
	}
	return stored
}

func toRow(stored item) (row table.Row, err error) {
	for name, value := range stored {
		switch name {
		case "pk":
			row.Partition, err = toText(value)
		case "sk":
			row.Sort, err = toText(value)
		case "version":
			row.Version, err = toNumber(value)
		case "expires":
			row.Expires, err = toNumber(value)
		case "ttl":
		default:
			var s string
			s, err = toText(value)
			row.Attrs = append(row.Attrs, [2]string{name, s})
		}
		if err != nil {
			return table.Row{}, fmt.Errorf("stored attribute %s: %w", name, err)
		}
	}
	return row, nil
}

func toText(value types.AttributeValue) (string, error) {
	if s, ok := value.(*types.AttributeValueMemberS); ok {
		return s.Value, nil
	}
	return "", fmt.Errorf("%T is not text", value)
}

func toNumber(value types.AttributeValue) (int64, error) {
	if n, ok := value.(*types.AttributeValueMemberN); ok {
		return strconv.ParseInt(n.Value, 10, 64)
	}
	return 0, fmt.Errorf("%T is not a number", value)
}
