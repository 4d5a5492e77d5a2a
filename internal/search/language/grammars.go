package language

// The function words leave out those that are also words of substance or names in English: "war", "son", "kim".
const (
	germanFunctionWords = `aber als am an auch auf aus bei das dass dem den der des durch ein eine einem einen einer
eines er es gab gibt haben hatte hatten ich ihr ihre im in ist kann konnen nach nicht oder sein seine sich sie sind
um und viel viele vom von vor wann waren warum was welche welchem welchen welcher welches wem wen wer werden
weshalb wessen wie wieso wir wird wo wodurch wofur woher wohin womit woraus wozu wurde wurden zu zum zur`

	spanishFunctionWords = `a al como con cual cuales cuando cuanta cuantas cuanto cuantos de del donde el en entre
eran es esta estaba estan este fue fueron ha habia hizo la las le lo los me para pero por puede que quien quienes
se ser sobre su sus tenia tiene tienen un una y`

	turkishFunctionWords = `bir bu da daha de gibi hangi hangisi hangisidir icin ile ise kac kactir kadar ki kimdi
kimdir kime kimin kimler midir mu nasil ne neden nedir nelerdir neler nerede nereden neredeydi nereye neydi neye
neyi neyin nicin olan olarak ve veya zaman`

	russianFunctionWords = `а без бы был была были было быть в во где да для до его ее если же за зачем и из или их к как
какая какие каким какими каких каков какова каково каковы какого какое какой каком какому какую кем когда кого ком кому
которая которые который кто куда ли мы на не но о об он она они от откуда по почему при с сколько со у чего чем чему
что это этот я является`

	greekFunctionWords = `αν απο για γιατι δεν ειναι ειχε ειχαν ενα ενασ εχει εχουν η ηταν θα και κατα με μια να ο οι
οποια οποιο οταν οτι ποια ποιεσ ποιο ποιοι ποιον ποιοσ ποιου ποιουσ ποιων ποσα ποσεσ ποση ποσο ποσοι ποσουσ ποτε που πωσ
σε στα στη στην στισ στο στον στουσ τα τη την τησ τι τισ το τον του τουσ των ωσ`

	arabicFunctionWords = `الذي الذين التي الي ان او اي اين ايه باي بماذا تم ذلك علي عن في قد كان كانت كم كيف لا لم لماذا
ما ماذا ماهو ماهي متي مع من هذا هذه هل هم هو هي و يتم`
)

func spanishAffixes() *affixes {
	return &affixes{
		mostEndings: 1,
		endings: setOf(`a as e es o os s i ar er ir an en amos emos imos ais eis aba abas aban abamos ia ias ian iamos
			aste iste io aron ieron ara aras aran are aremos aria arian era eran ere eremos eria erian ira iran ire iremos
			iria irian iera ieran ase asen iese iesen ado ada ados adas ido ida idos idas ando iendo yendo yo yeron
			arse erse irse arlo arla arlos arlas erlo erla irlo irla andose iendose acion aciones ador adora adores
			amiento amientos imiento imientos mente amente ante antes anza ancia encia encias idad idades`),
		lastLetters: []string{"z", "c"}, // luz, luces
	}
}

func turkishAffixes() *affixes {
	return &affixes{
		mostEndings: 4,
		shortStems:  setOf("ac ad al at ay ek el es et ev ic il is ol on oy su uc ye"),
		endings: setOf(`lar ler a e i u ya ye yi yu da de ta te dan den tan ten in un nin nun na ne ni nu nda nde ndan
			nden si su la le yla yle im um imiz umuz miz muz iniz unuz niz nuz ki dir dur tir tur di du ti tu ydi ydu
			dim dum tim tum dik duk tik tuk dig dug tig tug mis mus yor iyor uyor acak ecek acag eceg yacak yecek mak
			mek ma me an en yan yen ar er ir ur il ul ip up arak erek abil ebil mali meli`),
		lastLetters: []string{"p", "b", "k", "g", "t", "d"}, // kitap, kitabı
	}
}

func greekAffixes() *affixes {
	return &affixes{
		mostEndings: 1,
		endings: setOf(`α ασ ε εσ η ησ ι ο οσ οι ου ουσ ον υ υσ ω ων ια ιασ ιεσ ιο ιοσ ιοι ιου ιουσ ιων εισ εων εωσ εια
			ειασ ειεσ ειο ειου ειων εασ εα ατα ατοσ ατων αδεσ αδων ηδεσ ηδων ει ουμε ετε ουν ουνε αμε ατε αν ανε αει αω
			ομαι εται ονται ουνται ειται αται ιεται οταν ονταν οντασ ωντασ ουσε ουσα ουσαν σα σε σαν σει σουν σαμε σω
			σουμε σετε στε ησα ησε ησαν ησει ησουν ησαμε ησω ησουμε ησετε ηστε θηκε θηκαν θει θουν ηθηκε ηθηκαν ηθει
			ηθουν τηκε τηκαν τει ηκε ηκαν μενοσ μενη μενο μενα μενοι μενεσ μενου μενων ημενοσ ημενη ημενο ημενα ικοσ
			ικη ικο ικα ικοι ικεσ ικου ικησ ικων ικουσ οτεροσ οτερη οτερο οτερα υτεροσ υτερη υτερο υτερα`),
		lastLetters: []string{"ζ", "σ", "ν", "σ"}, // αγοράζω, αγόρασα
	}
}

func arabicAffixes() *affixes {
	return &affixes{
		mostEndings: 1,
		prefixes:    setOf(`ال وال بال كال فال لل ولل وبال و ف ب ل ك وب ول ي ت وي وت لي لت سي ست`),
		endings: setOf(`ه ها هم هن هما نا ك كم ي يه يا ا ات ان ون ين وا ت ته تها تهم تنا تي تان تين اته اتها اتهم
			اتنا يات يين يون`),
	}
}
