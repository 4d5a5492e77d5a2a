package testkit

import (
	"bytes"
	"errors"
	"fmt"
	"net/http"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"notegate/internal/httpapi"
)

// Operation is one method on one path of the OpenAPI file.
type Operation struct {
	Method, Pattern string
	Public          bool
	// Replies has a schema for each status, nil where there is no body.
	Replies map[int]*jsonschema.Schema
	path    *regexp.Regexp
	// tagged are the statuses that come with an ETag.
	tagged map[int]bool
}

// Operations are all that the OpenAPI file describes.
var Operations = sync.OnceValue(func() (operations []Operation) {
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(httpapi.OpenAPI))
	closeSchemas(document)
	compiler := jsonschema.NewCompiler()
	compiler.AssertFormat()
	if err := errors.Join(err, compiler.AddResource("urn:openapi", document)); err != nil {
		panic(err)
	}
	for pattern, item := range dig(document, "paths") {
		for method, described := range dig(item) {
			if method != "parameters" {
				operations = append(operations, readOperation(compiler, method, pattern, dig(described)))
			}
		}
	}
	return operations
})

// closeSchemas refuses the fields and values that the file leaves open for later releases.
func closeSchemas(node any) {
	if list, ok := node.([]any); ok {
		for _, item := range list {
			closeSchemas(item)
		}
	}
	object := dig(node)
	for _, child := range object {
		closeSchemas(child)
	}
	if object["properties"] != nil {
		object["additionalProperties"] = false
	}
	if values := object["x-extensible-enum"]; values != nil {
		object["enum"] = values
	}
}

func readOperation(compiler *jsonschema.Compiler, method, pattern string, described Object) Operation {
	operation := Operation{
		Method:  strings.ToUpper(method),
		Pattern: pattern,
		Public:  described["security"] != nil,
		Replies: map[int]*jsonschema.Schema{},
		path:    pathMatcher(pattern),
		tagged:  map[int]bool{},
	}
	for code, reply := range dig(described, "responses") {
		status, _ := strconv.Atoi(code)
		operation.tagged[status] = dig(reply, "headers", "ETag") != nil
		pointer, shared := dig(reply)["$ref"].(string)
		if !shared && dig(reply, "content") == nil {
			operation.Replies[status] = nil
			continue
		}
		if !shared {
			pointer = fmt.Sprintf("#/paths/%s/%s/responses/%s", strings.ReplaceAll(pattern, "/", "~1"), method, code)
		}
		operation.Replies[status] = compiler.MustCompile("urn:openapi" + pointer + "/content/application~1json/schema")
	}
	return operation
}

func dig(value any, names ...string) Object {
	object, _ := value.(Object)
	for _, name := range names {
		object, _ = object[name].(Object)
	}
	return object
}

func pathMatcher(pattern string) *regexp.Regexp {
	return regexp.MustCompile("^" + regexp.MustCompile(`\{\w+}`).ReplaceAllString(pattern, "[^/]+") + "/?$")
}

func checkReply(method, path string, reply Reply) error {
	fromGateway := bytes.HasPrefix(reply.Body, []byte(`{"message"`))
	if !fromGateway && (reply.Header.Get("Cache-Control") != "no-store" || reply.Header.Get("X-Request-Id") == "") {
		return errors.New("Cache-Control or X-Request-Id is missing")
	}
	if reply.Status == http.StatusServiceUnavailable && reply.Header.Get("Retry-After") == "" {
		return errors.New("a 503 needs Retry-After")
	}
	path, _, _ = strings.Cut(path, "?")
	for _, operation := range Operations() {
		if operation.Method == method && operation.path.MatchString(path) {
			return operation.check(reply)
		}
	}
	if reply.Status < http.StatusBadRequest {
		return errors.New("the OpenAPI file has no such route")
	}
	return nil
}

func (o Operation) check(reply Reply) error {
	schema, described := o.Replies[reply.Status]
	switch {
	case !described:
		return errors.New("the OpenAPI file has no such status here")
	case o.tagged[reply.Status] != (reply.Header.Get("ETag") != ""):
		return errors.New("ETag is missing or unexpected")
	case schema == nil && len(reply.Body) == 0:
		return nil
	case schema == nil || reply.Header.Get("Content-Type") != "application/json":
		return errors.New("the body is unexpected, or not marked as JSON")
	}
	body, err := jsonschema.UnmarshalJSON(bytes.NewReader(reply.Body))
	if err != nil {
		return err
	}
	return schema.Validate(body)
}
