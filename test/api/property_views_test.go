package api

import (
	"slices"
	"strings"

	. "notegate/test/support/testkit"
)

func grantsOf(rules []Rule) []Grant { return Map(rules, func(rule Rule) Grant { return rule.Grant }) }

func (w *world) checkGrants(what string, got []Grant, on *modelAccess) {
	w.t.Helper()
	if !slices.Equal(got, on.grants) {
		w.t.Fatalf("%s of %s:\n got %v\nwant %v", what, on.path, got, on.grants)
	}
}

// checkRules holds a list to the own grants and to the inherited ones.
func (w *world) checkRules(what string, rules []Rule, on *modelAccess) {
	w.t.Helper()
	var own, inherited []Grant
	for _, rule := range rules {
		if rule.NoteID != "" && rule.SpaceID != "" {
			inherited = append(inherited, rule.Grant)
		} else {
			own = append(own, rule.Grant)
		}
	}
	w.checkGrants(what, own, on)
	w.checkGrants(what+", inherited", inherited, &modelAccess{path: on.path, grants: on.inherited()})
}

func (w *world) checkEverything() {
	for org, admin := range w.admins {
		audited := map[string][]LogEntry{}
		for _, event := range admin.AuditLog() {
			if event.Action != "history_erased" {
				audited[event.NoteID] = append(audited[event.NoteID], event)
			}
		}
		restorable := admin.DeletedIDs()
		for _, note := range w.notes {
			if note.org == org {
				w.checkAccess(note, audited[note.ID])
				w.checkHistory(note, slices.Contains(restorable, note.ID))
			}
		}
	}
	for _, space := range w.spaces {
		w.checkSpace(space)
	}
	for _, c := range w.callers {
		if c.dead {
			c.Get("/notes").Is(401)
		} else {
			w.checkViewOf(c)
			w.checkSpacesOf(c)
		}
	}
}

func (w *world) checkAccess(note *modelNote, audited []LogEntry) {
	admin := w.admins[note.org]
	log := admin.Log(note.Note)
	w.checkGrants("the replayed log", replay(log, w.clock.Now()), &note.modelAccess)
	Equal(w.t, "the number of log entries", len(log), note.logged)
	Equal(w.t, "the note's part of the audit log", audited, log)
	if !note.deleted {
		w.checkRules("the list", admin.Rules(note.Note), &note.modelAccess)
	}
}

func (w *world) checkHistory(note *modelNote, listedAsDeleted bool) {
	admin := w.admins[note.org]
	Equal(w.t, "whether it is among the deleted", listedAsDeleted, note.deleted && len(note.versions) > 0)
	if len(note.versions) == 0 {
		admin.Get(note.VersionsPath()).Is(404)
		return
	}
	listed := Map(admin.Versions(note.Note), func(v Version) string { return v.Version })
	slices.Reverse(listed)
	Equal(w.t, "the versions", listed, Map(note.versions, func(v modelVersion) string { return v.version }))

	version := pick(w, w.written[note])
	reply := admin.Get(note.VersionPath(version.version))
	if note.keeps(version) {
		Equal(w.t, "a version's body", As[Version](reply.Is(200)).Body, version.body)
	} else {
		reply.Is(404)
	}
}

func (w *world) checkViewOf(c *modelCaller) {
	visible := []string{}
	for _, note := range slices.Backward(w.notes) {
		want := c.status(200, false, !c.sees(note))
		reply := c.Get(note.Path()).Is(want)
		if want == 200 {
			visible = append(visible, note.ID)
			Equal(w.t, "the body", As[Note](reply).Body, note.Body)
			Equal(w.t, "the version", reply.Version(), note.latest().version)
			w.checkGrants("the inline access", grantsOf(As[Note](reply).Access), &note.modelAccess)
		}
		if c.isAgent() && note.org == c.org {
			w.admins[c.org].Get(note.RulePath(c.identityID)).Is(want)
		}
	}
	Equal(w.t, "the listing", c.NoteIDs("limit=200"), visible)
	Equal(w.t, "the listing with q", c.NoteIDs("limit=200&q=TEXT"), visible)
	w.checkFinding(c, c.Client, "", visible)
	if c.isAgent() {
		admin := w.admins[c.org]
		Equal(w.t, "the listing by identity", admin.NoteIDs("limit=200&identity_id="+c.identityID), visible)
		w.checkFinding(c, admin, "identity_id="+c.identityID, visible)
		w.checkVerdictsOf(c)
	}
}

func (w *world) checkVerdictsOf(c *modelCaller) {
	checks := Map(w.notes, func(n *modelNote) Check { return Check{NoteID: n.ID, IdentityID: c.identityID} })
	allowed := Map(c.Verdicts(checks), func(verdict Verdict) bool { return verdict.Allowed })
	Equal(w.t, "the verdicts", allowed, Map(w.notes, c.sees))
}

// checkFinding holds summaries and search to the notes that a viewer sees, asked for by a client with a filter.
func (w *world) checkFinding(viewer *modelCaller, client Client, filter string, visible []string) {
	summaries := client.Summaries("limit=4&" + filter)
	Equal(w.t, "the summaries", SummaryIDs(summaries), visible)
	hits := client.Search("Texts", "limit=50", filter)
	Equal(w.t, "the hits", Tally(SummaryIDs(hits)), Tally(visible))

	for _, shown := range slices.Concat(summaries, hits) {
		note := w.notes[slices.IndexFunc(w.notes, func(n *modelNote) bool { return n.ID == shown.ID })]
		Equal(w.t, "the version shown", shown.Version, note.latest().version)
		Equal(w.t, "whether the snippet is of the body", strings.Contains(note.Body, shown.Snippet), true)
		Equal(w.t, "whether it has a rule", shown.Rule != nil, viewer.isAgent())
		if shown.Rule != nil {
			Equal(w.t, "its terms", shown.Rule.Grant, *note.rule(viewer.identityID))
		}
	}
}
