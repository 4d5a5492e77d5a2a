package analysis_test

import (
	"strings"
	"testing"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"notegate/internal/search"
	"notegate/internal/search/analysis"
)

func rank(query string, bodies ...string) []search.Hit {
	index := search.NewIndex(nil)
	for _, body := range bodies {
		index.Put(search.Note{ID: body}, func() *analysis.Words { return analysis.WordsOf("", body) })
	}
	return index.Rank(search.ParseQuery(query), nil, 10).Hits
}

type foldingCase struct{ why, text, phrase string }

// inEachForm tries the text and the phrase as written, composed and decomposed.
func inEachForm(c foldingCase, try func(text, phrase string)) {
	for _, text := range []string{c.text, norm.NFC.String(c.text), norm.NFD.String(c.text)} {
		for _, phrase := range []string{c.phrase, norm.NFC.String(c.phrase), norm.NFD.String(c.phrase)} {
			try(text, phrase)
		}
	}
}

func TestTextThatLooksTheSameIsFound(t *testing.T) {
	for _, c := range []foldingCase{
		{"French accents", "une crème brûlée", "CREME BRULEE"},
		{"accents only in the phrase", "a naive plan", "naïve"},
		{"two accents on a letter", "Tiếng Việt", "tieng viet"},
		{"a stroke", "Łódź, Tromsø, Đà Nẵng", "lodz, tromso, da nang"},
		{"Greek accents and the final sigma", "ο δρόμος", "ΔΡΟΜΟΣ"},
		{"Greek breathings", "ἡ ᾠδή", "ωδη"},
		{"the Turkish i", "DİYARBAKIR", "diyarbakır"},
		{"the capital sharp s", "GROẞ", "gross"},
		{"ligatures", "the ﬁnal œuvre", "final oeuvre"},
		{"mathematical bold", "very 𝐁𝐨𝐥𝐝", "bold"},
		{"full width", "ＰＤＦ　２０", "pdf 20"},
		{"half-width kana", "ｶﾞｲﾄﾞを読む", "ガイド"},
		{"a Japanese word in a sentence", "来週の会議はどこですか", "会議"},
		{"a compatibility ideograph", "\uF900", "\u8C48"},
		{"a Korean word before its particle", "보고서를 보냈다", "보고서"},
		{"Korean letters on their own", "좋아 ㅋㅋㅠㅠ", "ㅋㅋ"},
		{"a half-width Korean letter", "\uFFBB", "ㅋ"},
		{"Cyrillic case", "Новый ЙОД", "йод"},
		{"a Cyrillic stress", "за\u0301мок", "замок"},
		{"a Hindi letter with its dot", "\u095Bमीन", "ज\u093Cमीन"},
		{"a Hindi word among others", "यह किताब है", "किताब"},
		{"a two-part Tamil vowel", "கொடு", "கொடு"},
		{"a Thai word in a sentence", "ฉันทำงานที่บ้าน", "ท\u0E4D\u0E32งาน"},
		{"Arabic vowel points", "هذا كِتَاب", "كتاب"},
		{"Arabic presentation forms", "\uFEB3\uFEFC\uFEE1", "سلام"},
		{"Hebrew vowel points", "שָׁלוֹם", "שלום"},
		{"kinds of white space", "one\t\u2003two\u2028three", " one two\u00A0three\n"},
		{"invisible characters", "co\u00ADop\u200Berate\uFEFF", "cooperate"},
		{"an emoji in either style", "I ❤ it", "❤\uFE0F"},
		{"curly quotes", "don’t say “no”", `don't say "no"`},
		{"a sign after a name", "Acme™ glue", "acme"},
	} {
		inEachForm(c, func(text, phrase string) {
			if !analysis.NewPhrase(phrase).In(text) {
				t.Errorf("%s: %+q is not in %+q", c.why, phrase, text)
			}
			if len(rank(phrase, text, "another note")) != 1 {
				t.Errorf("%s: a search for %+q misses %+q", c.why, phrase, text)
			}
		})
	}
}

func TestAnotherLetterOrHalfOfOneIsNotFound(t *testing.T) {
	for _, c := range []foldingCase{
		{"a voiced kana", "でんき", "てんき"},
		{"a voiced kana at the end", "たまご", "たまこ"},
		{"a half-width voiced kana", "ﾊﾟ", "ﾊ"},
		{"a kana with no character of its own", "か\u309A", "か"},
		{"a voicing mark alone", "ご", "\u3099"},
		{"a Korean syllable without its last letter", "산", "사"},
		{"the first letter of a syllable", "산", "ㅅ"},
		{"the same, as a conjoining letter", "산", "\u1109"},
		{"the end of a syllable", "산", "\u1161\u11AB"},
		{"an old Korean syllable", "사\u11EB", "사"},
		{"the Cyrillic short i", "край", "краи"},
		{"the Cyrillic io", "всё", "все"},
		{"the Ukrainian yi", "мої", "моі"},
		{"a Macedonian letter with an acute", "ноќ", "нок"},
		{"a Cyrillic letter with no character of its own", "са\u0304", "са"},
		{"a Hindi dot", "राज\u093C", "राज"},
		{"a Hindi vowel", "कुल", "कल"},
		{"a Hindi nasal", "हंस", "हस"},
		{"half of a Tamil vowel", "கொ", "கெ"},
		{"a Thai tone", "ไม้", "ไม่"},
		{"the end of a Thai vowel", "ทำงาน", "างาน"},
		{"an Arabic hamza", "بدأ", "بدا"},
		{"a struck-out sign", "a ≠ b", "a ="},
		{"a space that is not there", "redcar", "red car"},
		{"an invisible character that is not there", "plain", "\u200B"},
	} {
		inEachForm(c, func(text, phrase string) {
			if analysis.NewPhrase(phrase).In(text) {
				t.Errorf("%s: %+q is in %+q", c.why, phrase, text)
			}
		})
	}
}

func TestPhraseIsStillASubstring(t *testing.T) {
	for _, c := range []foldingCase{
		{"inside a word", "concatenate", "CAT"},
		{"punctuation", "100% a+b;c", "% a+b;"},
		{"a stem before a Hindi ending", "किताबें", "किताब"},
		{"a whole letter after a cut one", "राज\u093C राज", "राज"},
		{"an accent that stands alone", "don´t", "´"},
		{"a face", "( ͡° ͜ʖ ͡°)", "°)"},
		{"one of a family", "👩\u200D👧", "👧"},
		{"an invisible character", "a\u200Bb", "\u200B"},
		{"white space alone", "a b", " "},
	} {
		if !analysis.NewPhrase(c.phrase).In(c.text) {
			t.Errorf("%s: %+q is not in %+q", c.why, c.phrase, c.text)
		}
	}
}

func TestEveryCharacterFoldsAsItsOtherFormsDo(t *testing.T) {
	folded := func(text string) string { return string(analysis.Fold(nil, "-"+text+"-")) }
	for r := range rune(0x1FB00) {
		hasOneForm := norm.NFKD.IsNormalString(string(r)) && unicode.SimpleFold(r) == r
		if hasOneForm || unicode.Is(unicode.Cs, r) || unicode.Is(unicode.Hangul, r) && r%16 != 0 {
			continue
		}
		text := string(r)
		want := folded(text)
		forms := []string{strings.ToUpper(text), strings.ToLower(text), norm.NFD.String(text), want[1 : len(want)-1]}
		for _, form := range forms {
			if got := folded(form); got != want && !unicode.Is(unicode.Sk, r) {
				t.Errorf("%+q folds to %+q, and %+q to %+q", text, want, form, got)
			}
		}
		if !analysis.NewPhrase(text).In("- " + text + " -") {
			t.Errorf("%+q does not find itself", text)
		}
	}
}
