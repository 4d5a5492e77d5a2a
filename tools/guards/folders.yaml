- what: a folder's key does not follow a redirect
  file: internal/folder/client.go
  code: 'return http.ErrUseLastResponse'
  without: 'return nil'
  test: folder DoesNotFollowARedirect

- what: a folder's links are not followed
  file: internal/folder/directory.go
  code: 'd.root.Lstat(prefix)'
  without: 'd.root.Stat(prefix)'
  test: folder SymbolicLink

- what: a folder's file that was just saved is not replaced
  file: internal/folder/directory.go
  code: 'if now.digest != digest {'
  without: 'if false {'
  test: folder ChangeDuringTheRun

- what: a folder's push writes only the version that it saw
  file: internal/folder/client.go
  code: 'if req.ifMatch != "" {'
  without: 'if false {'
  test: folder ChangeDuringTheRun

- what: a folder's push deletes no changed note
  file: internal/folder/push.go
  code: 'if p.note != nil && p.noteChanged() {'
  without: 'if false {'
  test: folder PushDeletesOnly

- what: a folder's pull deletes no changed file
  file: internal/folder/pull.go
  code: 'case p.fileChanged():'
  without: 'case false:'
  test: folder PullDeletesOnly

- what: a folder's killed push repeats its idempotency keys
  file: internal/folder/state.go
  code: '`json:"unfinished_push,omitempty"`'
  without: '`json:"-"`'
  test: folder KilledPush

- what: a folder gets no hidden file from a title
  file: internal/folder/names.go
  code: "name[0] == '.' || "
  without: ''
  test: folder AnyTitle
