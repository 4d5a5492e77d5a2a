- what: an agent searches only its own notes
  file: internal/service/finding.go
  code: "withConfinement(caller, query.GrantedTo...)\n\treturn"
  without: "query.GrantedTo[:]\n\treturn"
  test: api BlackBox/findingFollows/embedded

- what: an agent gets only its own summaries
  file: internal/service/finding.go
  code: "withConfinement(caller, query.GrantedTo...)\n\n"
  without: "query.GrantedTo[:]\n\n"
  test: api BlackBox/findingFollows/embedded

- what: the rule decides, not the holding
  file: internal/store/glimpse.go
  code: 'if !g.absorb(own[0], own[1:], now) {'
  without: 'if !g.absorb(own[0], nil, now) {'
  test: finding HoldingWithoutARule

- what: two reads agree on the text
  file: internal/store/glimpse.go
  code: 'text.Version == g.version'
  without: 'true'
  test: finding RuleNeverOpens

- what: two reads agree on the rule
  file: internal/store/glimpse.go
  code: 'rule.Version == g.ruleVersions[i]'
  without: 'true'
  test: finding RuleNeverOpens

- what: hidden notes do not count toward rarity
  file: internal/store/search.go
  code: f.index.rank(f.query, f.view, tried)
  without: f.index.rank(f.query, nil, tried)
  test: finding HiddenNotesAffectNothing/embedded

- what: expired grants do not count toward rarity
  file: internal/store/holdings.go
  code: 'if holding.Live(now) {'
  without: 'if holding.Live(0) {'
  test: finding HiddenNotesAffectNothing/embedded

- what: a deletion reaches the kept indexes
  file: internal/store/wordindex.go
  code: x.notes.Remove(departed, row.Version)
  without: x.notes.Remove(departed, 0)
  test: finding HiddenNotesAffectNothing/embedded

- what: hidden notes are not read for their words
  file: internal/store/wordfill.go
  code: x.notes.Lacking(view)
  without: x.notes.Lacking(nil)
  test: finding HiddenNotesAreNotRead

- what: words of another version are not used
  file: internal/store/wordfill.go
  code: 'words.Version != note.Version'
  without: 'false'
  test: finding StaleWords

- what: the embedded store tells of each write
  file: internal/table/embedded/commits.go
  code: uint64(tx.ID())
  without: '1'
  test: finding EveryWrite/embedded

- what: a refresh overlaps the last
  file: internal/store/wordindex.go
  code: x.last.began - refreshOverlap.Microseconds()
  without: x.last.began
  test: finding SlowWrite

- what: a refresh serves only those who came before it
  file: internal/store/wordindex.go
  code: 'x.last.number > begunBefore'
  without: 'x.last.number >= max(begunBefore, 1)'
  test: finding EveryWrite/embedded

- what: a reload drops what has gone
  file: internal/store/wordindex.go
  code: x.notes.Sweep(this.number)
  without: ''
  test: finding AgeOut

- what: a hash alone is no hit
  file: internal/store/search.go
  code: 'if score > 0 {'
  without: 'if true {'
  test: finding SameHash

- what: kept indexes share one bound
  file: internal/store/kept.go
  code: 'k.bytes > k.limit() &&'
  without: 'false &&'
  test: finding ShareOneBound

- what: a page of notes is weighed before it is read
  file: internal/store/notelist.go
  code: page.budget.spend(c.bytes)
  without: page.budget.spend(0)
  test: api FullNotes

- what: a phrase is looked for in only so much text
  file: internal/store/phrase.go
  code: 'bytes > domain.MaxSearchedBytes'
  without: 'bytes < 0'
  test: api SearchWork

- what: a batch of texts waits for room
  file: internal/store/batch.go
  code: admission.Need(ctx, more)
  without: 'admission.Need(ctx, 0*more)'
  test: finding WaitForRoom
