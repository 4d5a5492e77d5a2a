package search

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// The first body must come first. It is the oldest, so a tie would put it last.
func TestClosestMatchComesFirst(t *testing.T) {
	long := strings.Repeat(" and then some more", 200)
	for query, bodies := range map[string][]string{
		"retry":              {"see maxRetryCount", "see maxCount"},
		"server":             {"start the HTTPServer", "start the client"},
		"order_total":        {"read orderTotal" + long, "total order, order total"},
		"OrderTotal":         {"the order-total flag", "order the total"},
		"order.total":        {"call sumOrderTotal" + long, "total order, order total"},
		"youtube":            {"on YouTube", "you have a tube"},
		"F#":                 {"in F#." + long, "F, F+ or F++"},
		"g++":                {"build with g++-12", "g, g#, g"},
		"R":                  {"plots in R" + long, "R# R# R++"},
		".NET":               {"it runs on .NET" + long, "net of the net"},
		"#41":                {"fixed in #41" + long, "41 of 41", "#412"},
		"OPS-41":             {"see example.com/browse/OPS-41" + long, "OPS-412, OPS-4", "41 ops, ops 41"},
		"4.0.1":              {"lib-v4.0.1.tar.gz" + long, "4.0.12", "14.0.1", "4.0.1.7", "1.0.4 4.1.0"},
		"v4.0.1":             {"now at 4.0.1", "v4.1.0", "v4 0 1"},
		"what is in 4.0.1 ?": {"4.0.1" + long, "what is in 4.1.0"},
		"bugs of 4.0.1":      {"bugs in 4.0.1, which is old and has many more words", "bugs of 4.1.0, 1.0.4"},
		"2031-04-05":         {"at 2031-04-05T10:00:00Z" + long, "2031-05-04 2031-05-04"},
		"198.51.100.4":       {"http://198.51.100.4:8080/" + long, "198.51.100.40", "198.100.51.4"},
		"ana@example.com":    {"ana@example.com" + long, "diana@example.com", "ana@example.org, bo@example.com"},
		"kube":               {"kube" + long, "kubectl kubelet kubernetes"},
		"miete kosten":       {"Miete" + long, "Mietern Untermieter Kaltmiete"},
		"form":               {"a form" + long, "from from from"},
		"universe":           {"the universe", "the universes", "the university"},
		"biking":             {"bikking", "hiking"},
		"Karte":              {"die Fahrkarte", "der Kater"},
	} {
		if got := rank(query, bodies...); len(got) == 0 || got[0] != 0 {
			t.Errorf("%q finds %v", query, got)
		}
	}
}

// Each pair is a query and a word that it finds.
var findable = map[string]string{
	"English": "hoping:hopes happy:happiness die:dying went:goes mice:mouse use:using",
	"German":  "Haus:Häuser Büchern:Buch kaufen:kaufte Kindern:Kindes",
	"Spanish": "luz:luces canciones:canción pagar:pagó niña:niños comieron:comer",
	"Russian": "книга:книгами ёлки:елка читали:читает новый:новая",
	"Turkish": "kitap:kitabı evlerde:ev çocuğun:çocuklar geldi:geliyor İSTANBUL:İstanbul'da",
	"Greek":   "δρόμος:δρόμων πόλη:πόλεις όνομα:ονόματα αγοράζω:αγόρασα",
	"Arabic":  "كتاب:والكتاب المدرسة:مدرستها معلمون:للمعلمين أحمد:احمد",
	"others":  "ordinateur:ordinateurs książkami:książka",
	"starts":  "kuber:Kubernetes dep:deployment 9f3ab41:9f3ab417c0 utf:utf8",
	"parts":   "Rechnung:Stromrechnungen Rechnungen:Rechnungsnummer book:notebook Tag:Geburtstag Stromrechnung:Rechnung",
	"typos":   "invioce:invoice mesage:message helo:hello dgeree:degrees rpeort:reporting отупск:отпуска",
}

func TestWordIsFoundAndShown(t *testing.T) {
	filler := strings.Repeat("zzz ", 100)
	for kind, pairs := range findable {
		for pair := range strings.FieldsSeq(pairs) {
			query, word, _ := strings.Cut(pair, ":")
			body := filler + word + " " + filler
			if got := rank(query, body, filler); !slices.Equal(got, []int{0}) {
				t.Errorf("%s: %s finds %v", kind, pair, got)
			} else if snippet := snippetOf(query, body); !strings.Contains(snippet, word) {
				t.Errorf("%s: %s shows %q", kind, pair, snippet)
			}
		}
	}
}

func TestWhatIsNoMatch(t *testing.T) {
	for _, c := range [][]string{
		{"rain", "rain", "train strain"},
		{"cat", "cat", "category bobcat"},
		{"trail", "trails", "trial"},
		{"step1", "step1", "step2 step12"},
		{"what is the plan", "plan", "plain"},
	} {
		if got := rank(c[0], c[1:]...); !slices.Equal(got, []int{0}) {
			t.Errorf("%q finds %v among %q", c[0], got, c[1:])
		}
	}
	if got := rank("10452 cart", "10425 10453 card"); got != nil {
		t.Error("a number or a short word was corrected")
	}
}

func TestOnlyTheLongestWordsAreCorrected(t *testing.T) {
	var longer strings.Builder
	for i := range maxLooseTerms {
		fmt.Fprint(&longer, "absent", 1000+i, " ")
	}
	if got := rank(longer.String()+"invioce plans", "invoice", "planned"); !slices.Equal(got, []int{1}) {
		t.Errorf("found %v", got)
	}
}

func TestTooManyCandidatesInViewLeaveTheFormsOrTheWordItself(t *testing.T) {
	var ids, words strings.Builder
	for i := range rune(maxCandidates) {
		fmt.Fprint(&ids, "plan", 100+i, " ")
		words.WriteString("plan" + string([]rune{'a' + i%16, 'a' + i/16%16, 'a' + i/256}) + " ")
	}
	index := indexOf("plan", "planned", "plan2", ids.String(), words.String())
	for inView, want := range map[string]int{"0 1 2": 3, "0 1 2 3": 2, "0 1 2 4": 1} {
		if hits := index.Rank(ParseQuery("plan"), &View{IDs: strings.FieldsSeq(inView)}, 10).Hits; len(hits) != want {
			t.Errorf("among %s it finds %v", inView, hits)
		}
	}
}

func TestRememberedTermFindsNewWords(t *testing.T) {
	index := indexOf("plan", randomText(rand.New(rand.NewPCG(1, 1)), 200))
	hits := func() int { return len(index.Rank(ParseQuery("plan"), nil, 10).Hits) }
	before := hits()
	put(index, "new", 2, "planned")
	if after := hits(); before != 1 || after != 2 || len(index.relatives.byTerm) != 1 {
		t.Errorf("%d hits and then %d, with %v remembered", before, after, index.relatives.byTerm)
	}
}
