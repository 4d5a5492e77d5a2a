package mcpapi

import (
	"bytes"
	"fmt"
	"unicode/utf8"

	"github.com/modelcontextprotocol/go-sdk/jsonrpc"

	"notegate/internal/domain"
	"notegate/internal/httpapi/jsonbody"
)

// maxIDBytes bounds the one part of a request that its reply must repeat.
const maxIDBytes = 256

var (
	errBatch      = domain.Invalidf("Batches are not supported: send one JSON-RPC message in each request.")
	errNotUTF8    = domain.Invalidf("The request body is not valid text: send UTF-8, with no byte-order mark.")
	errNotJSONRPC = domain.Invalidf(`The request body must be a JSON-RPC message, with jsonrpc "2.0", id and method.`)
	errLongID     = domain.Invalidf("id must have at most %d bytes.", maxIDBytes)
)

// checkMessage refuses what the SDK would silently mend, and batches, which
// would be many calls under one line of the log. It returns the id, if there is one to repeat.
func checkMessage(body []byte) (jsonrpc.ID, error) {
	if !utf8.Valid(body) || bytes.HasPrefix(body, []byte("\ufeff")) {
		return jsonrpc.ID{}, errNotUTF8
	}
	if bytes.HasPrefix(bytes.TrimSpace(body), []byte("[")) {
		return jsonrpc.ID{}, errBatch
	}
	request, problem := decodeRequest(body)
	if _, err := jsonbody.Parse(body); err != nil {
		return request.ID, err
	}
	if problem == nil && bytes.HasPrefix(request.Params, []byte("{")) {
		_, problem = jsonbody.Parse(request.Params)
	}
	return request.ID, problem
}

// decodeRequest also refuses a response, since this server asks nothing of its clients.
func decodeRequest(body []byte) (jsonrpc.Request, error) {
	message, err := jsonrpc.DecodeMessage(body)
	request, isRequest := message.(*jsonrpc.Request)
	if err != nil || !isRequest {
		return jsonrpc.Request{}, errNotJSONRPC
	}
	if len(fmt.Sprint(request.ID.Raw())) > maxIDBytes {
		return jsonrpc.Request{}, errLongID
	}
	return *request, nil
}
