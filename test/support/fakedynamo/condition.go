package fakedynamo

import (
	"cmp"
	"strconv"
	"strings"
)

// evaluate takes existence tests, comparisons of numbers and equality of texts, joined by AND and OR without brackets.
func evaluate(expression string, values, item Item) (holds bool, _ *refusal) {
	for name := range values {
		if !strings.Contains(expression, name) {
			return false, invalid("the value %s is unused", name)
		}
	}
	if expression == "" {
		return true, nil
	}
	for alternative := range strings.SplitSeq(expression, " OR ") {
		all := true
		for term := range strings.SplitSeq(alternative, " AND ") {
			result, understood := evaluateTerm(term, values, item)
			if !understood {
				return false, invalid("the condition %q is not supported", term)
			}
			all = all && result
		}
		holds = holds || all
	}
	return holds, nil
}

func evaluateTerm(term string, values, item Item) (holds, understood bool) {
	if function, name, isCall := strings.Cut(strings.TrimSuffix(term, ")"), "("); isCall {
		_, exists := item[name]
		holds, understood = map[string]bool{"attribute_exists": exists, "attribute_not_exists": !exists}[function]
		return holds, understood
	}
	words := strings.Fields(term)
	if len(words) != 3 {
		return false, false
	}
	if wanted := values[words[2]].S; wanted != nil {
		text := item[words[0]].S
		return text != nil && *text == *wanted, words[1] == "="
	}
	stored, isStored := item[words[0]].number()
	operand, isGiven := values[words[2]].number()
	order := cmp.Compare(stored, operand)
	byOperator := map[string]bool{"=": order == 0, "<": order < 0, "<=": order <= 0, ">": order > 0, ">=": order >= 0}
	holds, understood = byOperator[words[1]]
	return holds && isStored, understood && isGiven
}

func (v Value) number() (int64, bool) {
	if v.N == nil {
		return 0, false
	}
	n, err := strconv.ParseInt(*v.N, 10, 64)
	return n, err == nil
}
