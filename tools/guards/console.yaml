- what: the console cannot be framed
  file: internal/console/csp.go
  code: ', "frame-ancestors ''none''"'
  without: ''
  test: console Policy

- what: a publishable key cannot add to the console's policy
  file: internal/console/clerk.go
  code: '[A-Za-z0-9][A-Za-z0-9.-]*'
  without: '.+'
  test: console BadPublishableKey
