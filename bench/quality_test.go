//go:build bench

package bench

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"notegate/internal/domain"
	"notegate/internal/service"
	"notegate/internal/store"
	"notegate/test/support/bulk"
	. "notegate/test/support/testkit"
)

const (
	quizNotes     = 3000
	quizQuestions = 1000
)

// quiz has questions, each of which asks for the note at the same position.
type quiz struct {
	Notes     []string `json:"notes"`
	Questions []string `json:"questions"`
}

// fts5 returns SQLite's ten best notes for each question, and how many questions it answers a second on one core.
func fts5(t *testing.T, q quiz) (answers [][]int, rate float64) {
	task, err := json.Marshal(q)
	Must(t, err)
	command := exec.CommandContext(t.Context(), "python3", "fts5.py")
	command.Stdin, command.Stderr = bytes.NewReader(task), os.Stderr
	output, err := command.Output()
	Must(t, err)
	var result struct {
		Answers [][]int
		Seconds float64
	}
	Must(t, json.Unmarshal(output, &result))
	return result.Answers, float64(len(q.Questions)) / result.Seconds
}

// answer returns Notegate's ten best notes for each question.
func answer(t *testing.T, q quiz) [][]int {
	data, owner := Embedded(t, t.TempDir()), benchOwner()
	load, positions := bulk.NewLoader(t.Context(), owner), map[string]int{}
	for position, text := range q.Notes {
		positions[load.Note(text)] = position
	}
	Must(t, load.CopyTo(data))
	notes := service.New(store.New(data, time.Now))
	return Map(q.Questions, func(question string) []int {
		hits, err := notes.Search(t.Context(), owner, domain.SearchQuery{Text: question, Limit: 10})
		Must(t, err)
		return Map(hits, func(hit domain.Summary) int { return positions[hit.ID] })
	})
}

// paragraphs returns comments of at least three sentences, in no order, each cut into its sentences.
func paragraphs(t *testing.T, random *rand.Rand) (all [][]string) {
	isOdd := func(sentence string) bool { return len(sentence) < 30 || len(sentence) > 200 }
	Must(t, bulk.EachComment(t.Context(), func(comment string) bool {
		if sentences := slices.DeleteFunc(strings.SplitAfter(comment, ". "), isOdd); len(sentences) >= 3 {
			all = append(all, sentences[:min(len(sentences), 12)])
		}
		return len(all) < 2*quizNotes
	}))
	random.Shuffle(len(all), func(i, j int) { all[i], all[j] = all[j], all[i] })
	return all[:quizNotes]
}

// quizMaker turns a paragraph into a note and a question. It may borrow from another paragraph.
type quizMaker func(random *rand.Rand, sentences, other []string) (note, question string)

func sentenceAsksForTheRest(_ *rand.Rand, sentences, _ []string) (note, question string) {
	return strings.Join(sentences[1:], ""), sentences[0]
}

func sentenceAsksForTheNext(_ *rand.Rand, sentences, _ []string) (note, question string) {
	return sentences[1], sentences[0]
}

// questionAsksForARemark remembers two of a remark's longer words rightly, and one wrongly.
func questionAsksForARemark(random *rand.Rand, sentences, other []string) (note, question string) {
	pick := func(from ...string) string { return from[random.IntN(len(from))] }
	wordOf := func(sentence string) string {
		words := strings.Fields(sentence)
		slices.SortStableFunc(words, func(a, b string) int { return len(b) - len(a) })
		return strings.Trim(pick(words[:(len(words)+1)/2]...), ".,")
	}
	speaker, remark := pick("Ana", "Ben"), sentences[1]
	form := pick(
		"When did %s mention the %.40s and %.40s of a %.40s?",
		"What does %s think about %.40s for the %.40s %.40s?",
		"Why was %s's %.40s %.40s in the %.40s?",
	)
	note = speaker + ": " + remark + pick("", "", "What do you think?", "When did you last see it?", "Why was that?")
	return note, fmt.Sprintf(form, speaker, wordOf(remark), wordOf(other[0]), wordOf(remark))
}

// withTypos swaps two neighbouring letters in each long word of a question.
func withTypos(makeOne quizMaker) quizMaker {
	longWord := regexp.MustCompile(`[a-z]{6,}`)
	return func(random *rand.Rand, sentences, other []string) (note, question string) {
		note, question = makeOne(random, sentences, other)
		return note, longWord.ReplaceAllStringFunc(question, func(word string) string {
			letters, at := []byte(word), random.IntN(len(word)-1)
			letters[at], letters[at+1] = letters[at+1], letters[at]
			return string(letters)
		})
	}
}

func foundAmong(best int, answers [][]int) (found int) {
	for wanted, positions := range answers {
		if slices.Contains(positions[:min(best, len(positions))], wanted) {
			found++
		}
	}
	return found
}

func TestSearchQuality(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	all := paragraphs(t, random)
	title := fmt.Sprintf("How often the right one of %d notes is found, in %d questions", quizNotes, quizQuestions)
	heading(title, "Questions", "First", "FTS5", "In the top ten", "FTS5")
	share := func(found int) string { return fmt.Sprintf("%.1f%%", 100*float64(found)/quizQuestions) }

	var lead int
	compare := func(name string, makeOne quizMaker) {
		var q quiz
		for i, sentences := range all {
			note, question := makeOne(random, sentences, all[(i+1)%len(all)])
			q.Notes, q.Questions = append(q.Notes, note), append(q.Questions, question)
		}
		q.Questions = q.Questions[:quizQuestions]
		ours := answer(t, q)
		theirs, _ := fts5(t, q)
		row(name, share(foundAmong(1, ours)), share(foundAmong(1, theirs)),
			share(foundAmong(10, ours)), share(foundAmong(10, theirs)))
		lead += foundAmong(10, ours) - foundAmong(10, theirs)
	}
	compare("a paragraph's first sentence, for the rest of it", sentenceAsksForTheRest)
	compare("a sentence, for the next one", sentenceAsksForTheNext)
	compare("a made-up question, for a remark in a chat", questionAsksForARemark)
	// The prose changes with Go's version, and one kind alone is too few questions to judge by.
	if lead < 0 {
		t.Errorf("FTS5 has %d more in its top ten", -lead)
	}
	compare("the first kind, with a typo in each long word", withTypos(sentenceAsksForTheRest))
}
