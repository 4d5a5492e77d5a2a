- what: a key's secret is compared
  file: internal/auth/auth.go
  code: '!key.Matches(record.SecretHash)'
  without: 'false'
  test: api BlackBox/badCredentials/embedded

- what: a revoked or expired key is refused
  file: internal/auth/auth.go
  code: '!record.Usable(a.store.Now())'
  without: 'false'
  test: api KeyEnds

- what: only a session's token is a human's
  file: internal/auth/clerk/clerk.go
  code: 'case c.Session == "":'
  without: 'case false:'
  test: api BadTokens

- what: a token's times count
  file: internal/auth/clerk/clerk.go
  code: 'v.causeToRefuse(&c, err)'
  without: 'v.causeToRefuse(&c, nil)'
  test: api BadTokens

- what: a token is RS256
  file: internal/auth/clerk/clerk.go
  code: 'jwt.WithValidMethods([]string{"RS256"}),'
  without: ''
  test: api BadTokens

- what: a forged token is told no cause
  file: internal/auth/clerk/clerk.go
  code: 'err != nil && !errors.Is(err, jwt.ErrTokenInvalidClaims)'
  without: 'false'
  test: api BadTokens

- what: a token's issuer is ours
  file: internal/auth/clerk/clerk.go
  code: 'jwt.WithIssuer(issuer),'
  without: ''
  test: api BadTokens

- what: a token has exp
  file: internal/auth/clerk/clerk.go
  code: 'jwt.WithExpirationRequired(),'
  without: ''
  test: api BadTokens

- what: a pending session is refused
  file: internal/auth/clerk/clerk.go
  code: '"active") != "active"'
  without: '"active") == ""'
  test: api BadTokens

- what: a token's party is listed
  file: internal/auth/clerk/clerk.go
  code: 'len(v.parties) > 0 &&'
  without: 'false &&'
  test: api BadTokens

- what: a token has an organization
  file: internal/domain/caller.go
  code: ' && ValidExternalID(c.Org)'
  without: ''
  test: api BadTokens

- what: key fetches are rationed
  file: internal/auth/clerk/keycache.go
  code: c.ration.AllowN(c.now(), 1)
  without: 'true'
  test: api Rationed

- what: cached keys outlast an outage
  file: internal/auth/clerk/keycache.go
  code: 'byID: old.byID, '
  without: ''
  test: api Outage

- what: the log has routes and not paths
  file: internal/httpapi/api.go
  code: c.name()
  without: c.request.URL.Path
  test: api NoSecret

- what: DynamoDB's quotes stay out of the log
  file: internal/table/dynamo/retry.go
  code: return fitForLogs(err)
  without: return err
  test: api NoSecret
