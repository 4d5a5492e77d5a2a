- what: an update tests its version
  file: internal/store/noteupdate.go
  code: change.Precondition.Check(note.Version())
  without: error(nil)
  test: consistency TestedByTheWrite/seed_1/embedded

- what: a delete tests its version
  file: internal/store/notedelete.go
  code: 'deletion.Precondition.Check(schema.VersionAt(rows.Summary.Version))'
  without: error(nil)
  test: consistency TestedByTheWrite/seed_1/embedded

- what: a restore tests its version
  file: internal/store/restore.go
  code: 'state.check(wanted.Precondition)'
  without: error(nil)
  test: consistency TestedByTheWrite/seed_1/embedded

- what: a replaced text occurs once
  file: internal/domain/replace.go
  code: 'count != 1'
  without: 'count == 0'
  test: api BlackBox/appendAndReplace/embedded

- what: a replaced text occurs once across line ends
  file: internal/domain/replace.go
  code: 'matches > 1'
  without: 'false'
  test: api ReplaceMatchesAcross

- what: an edit stays within the limit
  file: internal/domain/edit.go
  code: 'length > MaxBody'
  without: 'length < 0'
  test: api BlackBox/appendAndReplace/embedded

- what: an idempotency key is used up in its own write
  file: internal/store/receipt.go
  code: '.If(table.NotLive(now.UnixMicro()))'
  without: ''
  test: consistency RepeatsAtOnce/seed_1/embedded

- what: an idempotency key fits one request
  file: internal/store/receipt.go
  code: 'schema.ReceiptOf(row).Request != r.request'
  without: 'false'
  test: api BlackBox/repeatChangesNothing/embedded

- what: an idempotency key is one caller's
  file: internal/store/receipt.go
  code: 'by.Kind, by.ID, '
  without: ''
  test: api BlackBox/idempotencyKeyIs/embedded

- what: a repeat is no way back in
  file: internal/service/notes.go
  code: "editingBy(caller))\n\treturn shownTo(caller, note, err)"
  without: "editingBy(caller))\n\treturn note, err"
  test: api BlackBox/repeatIsNoWay/embedded
