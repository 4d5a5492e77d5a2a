- what: an import stores keys last
  file: internal/backup/import.go
  code: 'if schema.IsUnrevokedKey(row) {'
  without: 'if false {'
  test: backup KilledImport

- what: a repeated import writes no row again
  file: internal/backup/import.go
  code: 'if skip > 0 {'
  without: 'if skip > 0 && schema.IsUnrevokedKey(row) {'
  test: backup RepeatedImport

- what: an altered export is refused
  file: internal/backup/fileread.go
  code: 'end != wanted'
  without: 'end.Rows != wanted.Rows'
  test: backup BadFile

- what: an export reads a changed note again
  file: internal/store/fsck/recopy.go
  code: 'found.subject == (subject{}) || found.subject == last'
  without: hadFaults
  test: backup NeverPutsARule

- what: a repair depends on what it read
  file: internal/store/fsck/inspect.go
  code: 'actions = append(actions, table.Check(earlier.key, unchanged))'
  without: ''
  test: backup RepairYields

- what: a repair stops the keys of an identity that is gone
  file: internal/store/fsck/key.go
  code: 'key.IdentityID != "" && in.isGone(at.Org, key.IdentityID)'
  without: 'false'
  test: backup RepairRemovesRules

- what: an export reads a changed identity again
  file: internal/store/fsck/recopy.go
  code: 'return c.copyIdentities(ctx, copied, last.org, last.identityID)'
  without: return nil
  test: backup ExportHasAnIdentity

- what: a repair revives no deleted identity
  file: internal/store/fsck/kinds.go
  code: ', checkAuditedDeletion'
  without: ''
  test: backup RepairRevivesNo

- what: no key is minted for half an organization
  file: internal/service/keys.go
  code: s.store.RequireWhole(ctx, org)
  without: error(nil)
  test: backup KilledImport

- what: abandoning an import deletes only the file's rows
  file: internal/backup/abandon.go
  code: '!a.brought[digestOf(row)]'
  without: 'false'
  test: backup AbandonRefuses

- what: a half abandoned import cannot be finished
  file: internal/backup/abandon.go
  code: 'return a.advance(ctx, &schema.Import{File: abandonedPrefix + a.file.checksum, Done: -1, Orgs: a.stored.Orgs})'
  without: 'return a.advance(ctx, a.stored)'
  test: backup CutOffAbandon
