package main

const (
	matrix  = "api BlackBox/everyCaller/embedded"
	badJWTs = "api BadTokens"
)

var guards = []guard{
	// Who may do what
	{"only managers grant", "internal/policy/policy.go", "if !manages(caller) {", "if false {", matrix},
	{"an agent revokes only its own grant", "internal/policy/policy.go", "!strings.EqualFold(identityID, caller.ID)", "false", matrix},
	{"an agent reads only granted notes", "internal/policy/policy.go", "domain.RuleFor(rules, caller.ID) == nil", "false", matrix},
	{"a reader cannot write", "internal/policy/policy.go", "if rule.ReadOnly {", "if false {", matrix},
	{"an agent lists only its own notes", "internal/service/notes.go", "withConfinement(caller, query.GrantedTo...)", "query.GrantedTo", matrix},
	{"only an admin human mints admin keys", "internal/policy/policy.go", `caller.OrgRole != "admin"`, "false", matrix},
	{"keys of another organization are hidden", "internal/store/key.go", "keyOf(row).Org != by.Org", "false", matrix},
	{"organization ids are escaped", "internal/store/layout.go", "url.QueryEscape(org)", `org + url.QueryEscape("")`, "api Separators"},
	{"a cursor fits one log", "internal/service/page.go", "string(raw) + list", "string(raw)", "api BlackBox/logIsPaged/embedded"},
	{"an unknown field is refused", "internal/httpapi/jsonbody/object.go", "!slices.Contains(o.asked, field.name)", "slices.Contains(o.asked, \"\")", "api BlackBox/badInput/embedded"},
	{"a path is decoded once", "internal/gateway/event.go", "path := e.RawPath", "path, _ := url.PathUnescape(e.RawPath)", "lambda PassTheSuite/default_stage/badInput"},
	{"an event needs a caller", "internal/domain/caller.go", "return known && ", "return true || known && ", "lambda WithoutAWholeCaller"},

	// Expiry
	{"reads skip expired grants", "internal/store/noteread.go", "if row.Live(now) {", "if true {", "api EndsAtItsInstant/embedded"},
	{"a check skips expired grants", "internal/store/rules.go", "if row.Live(now) {", "if row.Live(now * 0) {", "api EndsAtItsInstant/embedded"},
	{"an expired grant cannot be revoked", "internal/store/access.go", "table.Live(w.now)", "table.Exists()", "api EndsAtItsInstant/embedded"},

	// Races
	{"a grant is conditional", "internal/store/access.go", "put.If(table.NotLive(w.now))", "put", "consistency ManyGrants/seed_1/embedded"},
	{"conflicts are retried", "internal/store/settle.go", "errors.Is(err, table.ErrContended) || ", "", "consistency GrantedManyNotes/seed_1/dynamodb"},
	{"a grant checks its identity", "internal/store/access.go", "w.requireIdentity(grant.IdentityID, domain.ErrIdentityNotFound)", "", "consistency AgainstDeletion"},
	{"a grant checks its note", "internal/store/accesswrite.go", "table.VersionBelow(w.first)", "table.Condition{}", "consistency AgainstDeletion"},
	{"the log follows the commits", "internal/store/accesswrite.go", "table.VersionBelow(w.first)", "table.Exists()", "consistency ClocksDisagree"},
	{"a revoke is conditional", "internal/store/access.go", ".If(table.Live(w.now))", "", "consistency Linearizable"},
	{"an agent's write checks its grant", "internal/store/notewrite.go", "err != nil || rule == nil", "true", "consistency NeverLands"},
	{"an update checks the text that it read", "internal/store/notewrite.go", ".If(table.Unchanged(rows.content))", "", "consistency BothSurvive"},
	{"a delete checks the listing that it read", "internal/store/listing.go", ".If(table.Unchanged(summary))", "", "consistency BothSurvive"},
	{"a change checks the rules that it read", "internal/store/access.go", ".If(w.ruleUnchanged(nil))", "", "consistency ChangeRests"},
	{"a change removes an expired rule", "internal/store/access.go", "table.Delete(w.note.grant(identityID)).If(", "table.Check(w.note.grant(identityID), ", "consistency RevokingAnExpired"},
	{"a read in pages checks the text", "internal/store/noteread.go", "table.Unchanged(rows.content)", "table.Exists()", "consistency OlderText"},
	{"a read in pages checks the note", "internal/store/noteread.go", "table.Exists()", "table.Condition{}", "consistency CutsAList"},
	{"deleting an identity checks its keys", "internal/store/identitydelete.go", ".If(table.Unchanged(ring))", "", "consistency KeyMinted"},

	// Faults
	{"a resent write keeps its token", "internal/table/dynamo/write.go", "if !mayHaveLanded {", "if true {", "consistency PassingFaults/^grant$"},
	{"a lost reply is no refusal", "internal/table/dynamo/write.go", "case mayHaveLanded:", "case false:", "consistency LostReply"},
	{"a throttled action is retried", "internal/table/dynamo/write.go", "throttled = true", "", "consistency PassingFaults/^grant$"},
	{"throttling is retried", "internal/table/dynamo/retry.go", "return turnedAway", "return settled", "consistency PassingFaults/^list$"},
	{"a hung call is given up", "internal/table/dynamo/retry.go", "context.WithTimeout(ctx, patience)", "context.WithCancel(ctx)", "consistency HungCalls/hang$"},
	{"unprocessed keys are fetched", "internal/table/dynamo/read.go", "len(unprocessed) == 0", "true", "consistency PassingFaults/check"},
	{"a short page is followed", "internal/store/noteread.go", "return rows.next == \"\"", "return rows.next == \"\" || true", "consistency PassingFaults/^list$"},
	{"an empty page is followed", "internal/store/scan.go", "page.Next == \"\"", "page.Next == \"\" || len(page.Rows) == 0", "consistency PassingFaults/audit_log"},
	{"a store fault is no 401", "internal/auth/auth.go", "!errors.Is(err, domain.ErrKeyNotFound)", "errors.Is(err, nil)", "consistency LastingFaults/throttle$"},

	// Crashes
	{"a write is answered after its commit", "internal/table/embedded/write.go", "return <-write.done", "return nil", "process SIGKILL"},
	{"a failed commit is reported", "internal/table/embedded/write.go", "write.done <- err", "write.done <- nil", "process FullDisk"},
	{"SIGTERM drains", "cmd/notegate/server.go", "web.Shutdown(drain)", "func(context.Context) error { return web.Close() }(drain)", "process SIGTERM"},
	{"an identity's keys stop in the first write", "internal/store/identitydelete.go", "revocations(events, keys...)", "revocations(events, keys[:0]...)", "consistency CutOffIdentity/embedded"},
	{"a note's access ends in the first write", "internal/store/notedelete.go", "w.deletesNote = true", "", "consistency CutOffNote/embedded"},
	{"a newer format is refused", "internal/store/format.go", "row.Version > Format", "false", "process NewerFormat"},

	// Credentials
	{"a key's secret is compared", "internal/auth/auth.go", "!key.Matches(record.SecretHash)", "false", "api BlackBox/badCredentials/embedded"},
	{"a revoked or expired key is refused", "internal/auth/auth.go", "!record.Usable(a.store.Now())", "false", "api KeyEnds"},
	{"only a session's token is a human's", "internal/auth/clerk/clerk.go", "case c.Session == \"\":", "case false:", badJWTs},
	{"a token's times count", "internal/auth/clerk/clerk.go", "v.causeToRefuse(&c, err)", "v.causeToRefuse(&c, nil)", badJWTs},
	{"a token is RS256", "internal/auth/clerk/clerk.go", `jwt.WithValidMethods([]string{"RS256"}),`, "", badJWTs},
	{"a forged token is told no cause", "internal/auth/clerk/clerk.go", "err != nil && !errors.Is(err, jwt.ErrTokenInvalidClaims)", "false", badJWTs},
	{"a token's issuer is ours", "internal/auth/clerk/clerk.go", "jwt.WithIssuer(issuer),", "", badJWTs},
	{"a token has exp", "internal/auth/clerk/clerk.go", "jwt.WithExpirationRequired(),", "", badJWTs},
	{"a pending session is refused", "internal/auth/clerk/clerk.go", "\"active\") != \"active\"", "\"active\") == \"\"", badJWTs},
	{"a token's party is listed", "internal/auth/clerk/clerk.go", "len(v.parties) > 0 &&", "false &&", badJWTs},
	{"a token has an organization", "internal/domain/caller.go", " && ValidExternalID(c.Org)", "", badJWTs},
	{"key fetches are rationed", "internal/auth/clerk/keycache.go", "c.ration.AllowN(c.now(), 1)", "true", "api Rationed"},
	{"cached keys outlast an outage", "internal/auth/clerk/keycache.go", "byID: old.byID, ", "", "api Outage"},
	{"the log has routes and not paths", "internal/httpapi/api.go", "c.name()", "c.request.URL.Path", "api NoSecret"},
	{"DynamoDB's quotes stay out of the log", "internal/table/dynamo/retry.go", "return fitForLogs(err)", "return err", "api NoSecret"},

	// Sharing a note
	{"an update tests its version", "internal/store/notewrite.go", "change.Precondition.Check(note.Version())", "error(nil)", "consistency TestedByTheWrite/seed_1/embedded"},
	{"a delete tests its version", "internal/store/notedelete.go", "deletion.Precondition.Check(versionAt(rows.summary.Version))", "error(nil)", "consistency TestedByTheWrite/seed_1/embedded"},
	{"a restore tests its version", "internal/store/restore.go", "precondition.Check(versionAt(line.latest()))", "error(nil)", "consistency TestedByTheWrite/seed_1/embedded"},
	{"a replaced text occurs once", "internal/domain/edit.go", "count != 1", "count == 0", "api BlackBox/appendAndReplace/embedded"},
	{"an edit stays within the limit", "internal/domain/edit.go", "length > MaxBody", "length < 0", "api BlackBox/appendAndReplace/embedded"},
	{"an idempotency key is used up in its own write", "internal/store/receipt.go", ".If(table.NotLive(now.UnixMicro()))", "", "consistency RepeatsAtOnce/seed_1/embedded"},
	{"an idempotency key fits one request", "internal/store/receipt.go", "row.Attrs.Get(\"request\") != r.request", "false", "api BlackBox/repeatChangesNothing/embedded"},
	{"an idempotency key is one caller's", "internal/store/receipt.go", "by.Kind, by.ID, ", "", "api BlackBox/idempotencyKeyIs/embedded"},
	{"a repeat is no way back in", "internal/service/notes.go", "editingBy(caller))\n\treturn shownTo(caller, note, err)", "editingBy(caller))\n\treturn note, err", "api BlackBox/repeatIsNoWay/embedded"},

	// History and the audit log
	{"an update saves what it replaces", "internal/store/notewrite.go", "s.saveVersion(rows.keys, rows.content)...", "", "api BlackBox/historyNames/embedded"},
	{"an agent's delete can be undone", "internal/policy/policy.go", "bool { return manages(caller) }", "bool { return true }", "api BlackBox/agentsDelete/embedded"},
	{"a manager's delete erases", "internal/store/notedelete.go", "tombstone.Attrs.Get(\"history\") != \"kept\"", "false", "consistency AsItWasMeant"},
	{"a restore first purges old grants", "internal/store/restore.go", "s.purgeGrants(ctx, keys, deletedAt)", "error(nil)", "consistency BringsNoGrantBack/embedded"},
	{"a purge spares newer grants", "internal/store/notedelete.go", ".If(table.VersionBelow(deletedAt))", "", "consistency RunningDeletion/seed_1/embedded"},
	{"a restore checks that its version is not erased", "internal/store/restore.go", "l.isLive() && stamp == l.latest()", "true", "consistency SlowRestore/seed_1/embedded"},
	{"an erasure checks that its note is still deleted", "internal/store/erase.go", "if !line.isLive() {\n\t\tactions", "if false {\n\t\tactions", "consistency SlowErasure/seed_1/embedded"},
	{"an erasure finds texts that lost their version", "internal/store/layout.go", "{h.versionsBelow(stamp), texts}", "{h.versionsBelow(stamp), texts}[:1]", "consistency LeftBehind"},
	{"an erasure waits for a version being committed", "internal/store/erase.go", "line.lastSaved() == 0", "true", "consistency ErasureWaits"},
	{"a delete takes a version being committed", "internal/store/notedelete.go", "previous != 0", "previous < 0", "consistency ErasureWaits"},
	{"a repeat waits for a receipt being committed", "internal/store/receipt.go", "s.awaitCommits(ctx, r.key)", "error(nil)", "consistency RepeatWaits"},
	{"history ends when it was meant to", "internal/store/history.go", "row.Live(s.now().UnixMicro()) &&", "row != nil &&", "api LowerSetting"},
	{"a lower setting hides history", "internal/store/history.go", "s.now().Before(timeOf(row, \"kept_since\").Add(s.retention))", "row != nil", "api LowerSetting"},
	{"an agent checks only itself in bulk", "internal/policy/policy.go", "identityID != caller.ID", "false", matrix},
	{"a check in bulk skips expired grants", "internal/store/rules.go", "gate != nil && grant.Live(now)", "gate != nil && grant.Live(now*0)", "api EndsAtItsInstant/embedded"},
	{"a check in bulk skips deleted notes", "internal/store/rules.go", "gate != nil && grant.Live(now)", "(gate != nil || true) && grant.Live(now)", "consistency CutOffNote/embedded"},
	{"the audit row is in the transaction", "internal/store/audit.go", "append(actions, table.Put(row))...", "append(actions, table.Put(row))[:len(actions)]...", "api BlackBox/auditLogHas/embedded"},

	// Sizes
	{"a large body waits for room", "internal/httpapi/body.go", "admission.Need(c.ctx, int(length))", "error(nil)", "api FullServer"},
	{"a reply is measured as Lambda does", "internal/httpapi/reply.go", "> domain.MaxReplyBytes", "> 2*domain.MaxReplyBytes", "lambda LargestPages"},
	{"text that the gateway mended is refused", "internal/gateway/event.go", `sentLength != "" &&`, "false &&", "lambda PassTheSuite/default_stage/brokenText"},
}
