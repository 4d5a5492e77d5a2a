package lambda

import (
	"os"
	"regexp"
	"strconv"
	"testing"

	"go.yaml.in/yaml/v3"

	. "notegate/test/support/testkit"
)

func TestFirstDeployNeitherFailsOnWarningsNorLeavesATable(t *testing.T) {
	t.Parallel()
	text, err := os.ReadFile("../../template.yaml")
	Must(t, err)
	var template struct {
		Parameters map[string]Object `yaml:"Parameters"`
		Resources  map[string]Object `yaml:"Resources"`
	}
	Must(t, yaml.Unmarshal(text, &template))
	Equal(t, "FailOnWarnings", template.Parameters["FailOnWarnings"]["Default"], "false")
	Equal(t, "the table's policy", template.Resources["Table"]["DeletionPolicy"], "RetainExceptOnCreate")
}

func TestProdsBurstFitsEveryRegion(t *testing.T) {
	t.Parallel()
	const smallestQuota = 1250
	text, err := os.ReadFile("../../samconfig.toml")
	Must(t, err)
	burst, err := strconv.Atoi(string(regexp.MustCompile(`BurstLimit=(\d+)`).FindSubmatch(text)[1]))
	Must(t, err)
	if burst > smallestQuota {
		t.Errorf("BurstLimit is %d", burst)
	}
}
