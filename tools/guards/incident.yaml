- what: a paused key is refused
  file: internal/auth/auth.go
  code: 'if record.Paused {'
  without: 'if false {'
  test: api BlackBox/pauseStops/embedded

- what: a new key takes the pause from its keyring
  file: internal/store/key.go
  code: 'record.Paused = ring.Paused'
  without: ''
  test: api KeyMintedDuringAPause/embedded

- what: a pause and a new key check the keyring
  file: internal/store/schema/key.go
  code: 'table.Put(row).If(r.Unchanged())'
  without: 'table.Put(row)'
  test: api KeyMintedDuringAPause/embedded

- what: a count of writes checks what it read
  file: internal/store/writelimit.go
  code: 'add.Row.Expires = schema.Stamp(nextHour)'
  without: 'add.Condition = table.Condition{}'
  test: api LimitIsExact/embedded

- what: a repair completes half a pause
  file: internal/store/fsck/kinds.go
  code: ', checkPause'
  without: ''
  test: backup EveryHalf/pause_identity
