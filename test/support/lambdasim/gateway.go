package lambdasim

import (
	"encoding/base64"
	"encoding/json"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/aws/aws-lambda-go/events"
	"github.com/google/uuid"
)

// Gateway behaves like an HTTP API, as far as AWS documents it or users report it.
type Gateway struct {
	Routes    []Route
	Functions map[string]*Process
	// Stage, unless it is $default, prefixes the path in events.
	Stage string
	// SlashFillsParameter sends /x/ to the route /x/{p}, and not to the default route. AWS may do either.
	SlashFillsParameter bool
}

func (g Gateway) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	route := g.route(r)
	event, err := g.event(r, route)
	if err == nil && route.Authorizer != "" {
		var verdict struct {
			events.APIGatewayV2CustomAuthorizerSimpleResponse
			ErrorMessage string
		}
		question := event
		question.Body = "" // An authorizer never gets it.
		err = g.invoke(route.Authorizer, question, &verdict)
		if err == nil && !verdict.IsAuthorized {
			status := http.StatusForbidden
			if verdict.ErrorMessage == "Unauthorized" {
				status = http.StatusUnauthorized
			}
			refuse(w, status, "Denied")
			return
		}
		event.RequestContext.Authorizer = &events.APIGatewayV2HTTPRequestContextAuthorizerDescription{
			Lambda: verdict.Context,
		}
	}
	var reply events.APIGatewayV2HTTPResponse
	if err == nil {
		err = g.invoke(route.Function, event, &reply)
	}
	if err != nil {
		refuse(w, http.StatusInternalServerError, err.Error())
		return
	}
	for name, value := range reply.Headers {
		w.Header().Set(name, value)
	}
	w.WriteHeader(reply.StatusCode)
	_, _ = io.WriteString(w, reply.Body)
}

func (g Gateway) route(r *http.Request) (chosen Route) {
	for _, route := range g.Routes {
		if route.Method == r.Method && g.fits(route.Pattern, r.URL.EscapedPath()) {
			return route
		}
		if route.Pattern == DefaultRoute {
			chosen = route
		}
	}
	return chosen
}

func (g Gateway) fits(pattern, path string) bool {
	return pattern == "/{proxy+}" ||
		slices.EqualFunc(strings.Split(pattern, "/"), strings.Split(path, "/"), func(wanted, got string) bool {
			return wanted == got || strings.HasPrefix(wanted, "{") && (got != "" || g.SlashFillsParameter)
		})
}

func (g Gateway) event(r *http.Request, route Route) (events.APIGatewayV2HTTPRequest, error) {
	body, err := io.ReadAll(r.Body)
	event := events.APIGatewayV2HTTPRequest{
		Version: "2.0", RouteKey: route.Key(), RawPath: r.URL.Path, RawQueryString: r.URL.RawQuery,
		Headers: map[string]string{}, Body: string(body),
	}
	if g.Stage != DefaultRoute {
		event.RawPath = "/" + g.Stage + event.RawPath
	}
	for name, values := range r.Header {
		event.Headers[strings.ToLower(name)] = strings.Join(values, ",")
	}
	event.IsBase64Encoded = len(body) > 0 && event.Headers["content-type"] != "application/json"
	if event.IsBase64Encoded {
		event.Body = base64.StdEncoding.EncodeToString(body)
	}
	context := &event.RequestContext
	context.RequestID = uuid.NewString()
	context.Stage = g.Stage
	context.HTTP.Method = r.Method
	context.HTTP.Path = event.RawPath
	return event, err
}

func (g Gateway) invoke(function string, event events.APIGatewayV2HTTPRequest, reply any) error {
	payload, err := json.Marshal(event)
	if err != nil {
		return err
	}
	payload, err = g.Functions[function].Invoke(payload)
	if err != nil {
		return err
	}
	return json.Unmarshal(payload, reply)
}

func refuse(w http.ResponseWriter, status int, message string) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(map[string]string{"message": message})
}
