package lambdasim

import (
	"cmp"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"

	"go.yaml.in/yaml/v3"
)

// DefaultRoute gets what matches no other.
const DefaultRoute = "$default"

// Template is what template.yaml says of the API.
type Template struct {
	// Functions are by folder name: GrantFunction is "grant".
	Functions map[string]Function
	Routes    []Route
	// Table has the table's properties, which include CreateTable's.
	Table json.RawMessage
}

// Function is one AWS::Serverless::Function.
type Function struct {
	MemoryMB int
	// Permissions are IAM actions, each followed by " on " and its resource.
	Permissions []string
	// Partitions has, for each action that may touch only some, the patterns of their keys.
	Partitions map[string][]string
	// Variables maps each environment variable to the parameter or resource that it refers to.
	Variables map[string]string
}

// Route is one of the gateway's.
type Route struct {
	Method, Pattern, Function string
	// Authorizer is a function's name, or empty for an open route.
	Authorizer string
}

// Key is the route's key, such as "GET /healthz".
func (r Route) Key() string { return strings.TrimSpace(r.Method + " " + r.Pattern) }

// properties are those of functions and of the API. The YAML decoder drops a
// tag such as !Ref, which leaves the name referred to.
type properties struct {
	MemorySize  int
	Environment struct{ Variables map[string]reference }
	Policies    []struct {
		Statement []struct {
			Action    []string
			Resource  reference
			Condition map[string]map[string][]string
		}
	}
	Events map[string]struct {
		Properties struct {
			Method, Path string
			Auth         struct{ Authorizer string }
		}
	}
	Auth struct {
		DefaultAuthorizer string
		Authorizers       map[string]struct{ FunctionArn string }
	}
}

// reference is the name that a value refers to. Of an !If it takes the first branch, as the defaults do.
type reference string

func (r *reference) UnmarshalJSON(text []byte) error {
	var choice []string
	if json.Unmarshal(text, &choice) == nil && len(choice) == 3 {
		*r = reference(choice[1])
		return nil
	}
	return json.Unmarshal(text, (*string)(r))
}

type document struct {
	Globals   struct{ Function properties }
	Resources map[string]struct {
		Type       string
		Properties json.RawMessage
	}
}

// ReadTemplate reads a SAM template.
func ReadTemplate(path string) (Template, error) {
	source, err := readDocument(path)
	var api properties
	if err := cmp.Or(err, json.Unmarshal(source.Resources["Api"].Properties, &api)); err != nil {
		return Template{}, err
	}
	template := Template{Functions: map[string]Function{}, Table: source.Resources["Table"].Properties}
	for id, resource := range source.Resources {
		if resource.Type != "AWS::Serverless::Function" {
			continue
		}
		var own properties
		if err := json.Unmarshal(resource.Properties, &own); err != nil {
			return Template{}, err
		}
		template.Functions[folderOf(id)] = own.withGlobals(source.Globals.Function)
		for _, event := range own.Events {
			authorizer := api.Auth.Authorizers[cmp.Or(event.Properties.Auth.Authorizer, api.Auth.DefaultAuthorizer)]
			template.Routes = append(template.Routes, Route{
				Method: event.Properties.Method, Pattern: cmp.Or(event.Properties.Path, DefaultRoute),
				Function: folderOf(id), Authorizer: folderOf(strings.TrimSuffix(authorizer.FunctionArn, ".Arn")),
			})
		}
	}
	return template, nil
}

// readDocument goes through JSON, whose decoder needs no tag for each field.
func readDocument(path string) (source document, _ error) {
	text, err := os.ReadFile(filepath.Clean(path))
	var tree any
	if err := cmp.Or(err, yaml.Unmarshal(text, &tree)); err != nil {
		return source, err
	}
	text, err = json.Marshal(tree)
	if err == nil {
		err = json.Unmarshal(text, &source)
	}
	return source, err
}

func (p properties) withGlobals(globals properties) Function {
	function := Function{MemoryMB: cmp.Or(p.MemorySize, globals.MemorySize), Variables: map[string]string{}}
	for _, variables := range []map[string]reference{globals.Environment.Variables, p.Environment.Variables} {
		for name, referred := range variables {
			function.Variables[name] = string(referred)
		}
	}
	function.Partitions = map[string][]string{}
	for _, policy := range p.Policies {
		for _, statement := range policy.Statement {
			for _, action := range statement.Action {
				function.Permissions = append(function.Permissions, action+" on "+string(statement.Resource))
				function.Partitions[action] = statement.Condition["ForAllValues:StringLike"]["dynamodb:LeadingKeys"]
			}
		}
	}
	return function
}

func folderOf(logicalID string) string {
	return strings.ToLower(strings.TrimSuffix(logicalID, "Function"))
}

// Environment returns the function's variables, given the values of what they refer to.
func (f Function) Environment(values map[string]string) (environment []string) {
	for name, referred := range f.Variables {
		environment = append(environment, name+"="+values[referred])
	}
	return environment
}
