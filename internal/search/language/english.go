package language

import (
	"strings"
	"unicode/utf8"
)

// irregularForms are those that no ending explains, each group behind its plain form. Forms that are as often another
// word, such as left and rose, are not here.
const irregularForms = `become became,begin began begun,bend bent,bite bitten,blow blew blown,break broke broken,
bring brought,build built,burn burnt,buy bought,catch caught,choose chose chosen,come came,deal dealt,dig dug,
draw drew drawn,dream dreamt,drink drank drunk,drive drove driven,eat ate eaten,fall fell fallen,feed fed,feel felt,
fight fought,find found,fly flew flown,forget forgot forgotten,forgive forgave forgiven,freeze froze frozen,
get got gotten,give gave given,go goes went gone,grow grew grown,hang hung,hear heard,hide hid hidden,hold held,
keep kept,know knew known,lead led,learn learnt,lend lent,lose lost,make made,mean meant,meet met,overcome overcame,
pay paid,ride rode ridden,run ran,say said,see saw seen,seek sought,sell sold,send sent,shake shook shaken,shoot shot,
show shown,sing sang sung,sink sank sunk,sleep slept,speak spoke spoken,spend spent,stand stood,steal stole stolen,
stick stuck,strike struck,swim swam swum,take took taken,teach taught,tear tore torn,tell told,think thought,
throw threw thrown,understand understood,wake woke woken,wear wore worn,win won,withdraw withdrew withdrawn,
write wrote written,child children,foot feet,knife knives,man men,mouse mice,shelf shelves,tooth teeth,wife wives,
woman women,die dying,lie lying,tie tying`

const englishFunctionWords = `a about after also am an and any are as at be been before being but by can could d did do
does doing during for from had has have having he her hers him his how i if in into is it its just ll m many me much my
of on or our re s she should so some such t than that the their them then there these they this those to ve very was
we were what when where which while who whom whose why will with would you your`

// irregularStems maps the stem of each form to the forms of its group, the plain one first.
func irregularStems(english *stemmer) map[string][]string {
	groups := map[string][]string{}
	for group := range strings.SplitSeq(irregularForms, ",") {
		forms := strings.Fields(group)
		for _, form := range forms {
			groups[english.snowballStem(form)] = forms
		}
	}
	return groups
}

// EnglishStem returns what all the forms of an English word have in common.
func EnglishStem(word string) string {
	if strings.ContainsFunc(word, func(r rune) bool { return r >= utf8.RuneSelf }) {
		return word
	}
	return known().englishStemmer.stem(word)
}
