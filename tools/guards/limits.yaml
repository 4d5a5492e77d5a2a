- what: a large body waits to be admitted
  file: internal/httpapi/body.go
  code: admission.Need(c.ctx, int(length))
  without: error(nil)
  test: api FullServer

- what: a reply is measured as Lambda does
  file: internal/httpapi/reply.go
  code: '> domain.MaxReplyBytes'
  without: '> 2*domain.MaxReplyBytes'
  test: lambda LargestPages

- what: text that the gateway altered is refused
  file: internal/gateway/event.go
  code: 'sentLength != "" &&'
  without: 'false &&'
  test: lambda PassTheSuite/default_stage/brokenText

- what: a commit leaves out the free list
  file: internal/table/embedded/embedded.go
  code: 'NoFreelistSync: true'
  without: 'NoFreelistSync: false'
  test: ../internal/table/embedded AfterAnErasure

- what: serve allows only the listed origins
  file: internal/server/cors.go
  code: 'if slices.Contains('
  without: 'if true || slices.Contains('
  test: process CORS

- what: each caller has a share of its own
  file: internal/httpapi/api.go
  code: 'c.caller.Org+"\n"+c.caller.ID'
  without: '""'
  test: api OneAgentsFlood

- what: a flood leaves part of the queue
  file: internal/admission/budget.go
  code: 's.slots+slots > b.freeSlots-slots'
  without: 'slots > b.freeSlots'
  test: ../internal/admission LeaveTheQueue

- what: a list of grants is admitted
  file: internal/store/query/grants.go
  code: 'grantBytes*len(own.Rows)'
  without: '0*len(own.Rows)'
  test: api AllThatGrows

- what: the later pages of a scan are admitted
  file: internal/store/kv/scan.go
  code: 'AdmitPage(ctx, r.Limit)'
  without: 'error(nil)'
  test: api AllThatGrows
