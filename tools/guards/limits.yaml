- what: a large body waits for room
  file: internal/httpapi/body.go
  code: admission.Need(c.ctx, int(length))
  without: error(nil)
  test: api FullServer

- what: a reply is measured as Lambda does
  file: internal/httpapi/reply.go
  code: '> domain.MaxReplyBytes'
  without: '> 2*domain.MaxReplyBytes'
  test: lambda LargestPages

- what: text that the gateway mended is refused
  file: internal/gateway/event.go
  code: 'sentLength != "" &&'
  without: 'false &&'
  test: lambda PassTheSuite/default_stage/brokenText
