package process

import (
	"fmt"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"notegate/internal/domain"
	. "notegate/test/support/testkit"
)

type template struct {
	Parameters map[string]struct {
		Type           string   `yaml:"Type"`
		AllowedPattern string   `yaml:"AllowedPattern"`
		AllowedValues  []string `yaml:"AllowedValues"`
	} `yaml:"Parameters"`
	Resources map[string]struct {
		Properties struct {
			// The arguments of an If.
			CorsConfiguration []yaml.Node `yaml:"CorsConfiguration"`
		} `yaml:"Properties"`
	} `yaml:"Resources"`
}

func readTemplate(t *testing.T) (parsed template) {
	text, err := os.ReadFile("../../template.yaml")
	Must(t, err)
	Must(t, yaml.Unmarshal(text, &parsed))
	return parsed
}

func TestServeAnswersCORSAsTheGatewayDoes(t *testing.T) {
	t.Parallel()
	var gateway map[string]any
	Must(t, readTemplate(t).Resources["Api"].Properties.CorsConfiguration[1].Decode(&gateway))
	setting := func(name string) string {
		return strings.ReplaceAll(strings.Trim(fmt.Sprint(gateway[name]), "[]"), " ", ",")
	}
	dir := t.TempDir()
	admin := bootstrap(t, dir)
	const listed = "https://app.example"
	admin.URL = notegate(t, "serve", "--data", dir, "--allowed-origins", "http://other.example,"+listed).serving(t).url
	corsOf := func(client Client, origin, method string, status int) map[string]string {
		reply, err := client.With("Origin", origin).Try(method, "/notes", nil)
		Must(t, err)
		Equal(t, "the status", reply.Status, status)
		Equal(t, "Vary", reply.Header.Get("Vary"), "Origin")
		found := map[string]string{}
		for name := range reply.Header {
			if rest, is := strings.CutPrefix(name, "Access-Control-"); is {
				found[rest] = reply.Header.Get(name)
			}
		}
		return found
	}

	Equal(t, "a preflight", corsOf(admin.Anonymous(), listed, "OPTIONS", 204), map[string]string{
		"Allow-Origin":  listed,
		"Allow-Methods": setting("AllowMethods"),
		"Allow-Headers": setting("AllowHeaders"),
		"Max-Age":       setting("MaxAge"),
	})
	readable := map[string]string{"Allow-Origin": listed, "Expose-Headers": setting("ExposeHeaders")}
	Equal(t, "a reply", corsOf(admin, listed, "GET", 200), readable)
	Equal(t, "a refusal", corsOf(admin.Anonymous(), listed, "GET", 401), readable)
	for _, stranger := range []string{listed + ".invalid", "http://app.example", "null"} {
		Equal(t, "a preflight from "+stranger, corsOf(admin.Anonymous(), stranger, "OPTIONS", 204), map[string]string{})
		Equal(t, "a reply to "+stranger, corsOf(admin, stranger, "GET", 200), map[string]string{})
	}
}

// CloudFormation's Number takes fractions, and has no pattern.
func TestNoParameterTakesAFractionThatItCannotUse(t *testing.T) {
	for name, parameter := range readTemplate(t).Parameters {
		isRate := name == "RateLimit" // The gateway takes a fraction here.
		if parameter.Type == "Number" && len(parameter.AllowedValues) == 0 && !isRate {
			t.Errorf("%s takes 0.5: make it a String with an AllowedPattern", name)
		}
	}
}

func TestTemplateTakesTheDaysOfHistoryThatAFunctionStartsWith(t *testing.T) {
	pattern := regexp.MustCompile(readTemplate(t).Parameters["HistoryDays"].AllowedPattern)
	settings := []string{"0.5", "30.0", "1e1", "-1", "007", "+7", " 7", "7 days"}
	for days := range 2 * domain.MaxHistoryDays {
		settings = append(settings, strconv.Itoa(days))
	}
	for _, setting := range settings {
		_, err := domain.ParseSettings(setting, "")
		Equal(t, "whether the template takes "+setting, pattern.MatchString(setting), err == nil)
	}
}
