package httpapi

import (
	_ "embed"
	"encoding/json"
)

// OpenAPI describes every route.
//
//go:embed openapi.json
var OpenAPI []byte

// health touches no store, so that anonymous callers cannot run up its bill.
func health(*call) (any, error) { return map[string]string{"status": "ok"}, nil }

func describeAPI(*call) (any, error) { return json.RawMessage(OpenAPI), nil }
