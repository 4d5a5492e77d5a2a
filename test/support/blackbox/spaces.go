package blackbox

import (
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	. "notegate/test/support/testkit"
)

var memberCases = []func(*testing.T, Target){teamSharesWithNoManager, revokeNeverLeavesAccess}

var spaceCases = []func(*testing.T, Deployment){
	spacesAreNamedAndListed, strongerRuleCounts, moveKeepsRulesAndVersion, spaceGoesOnlyWhenEmpty,
	deletedNoteComesBackWhereItIsPut, filtersNarrowAndNeverWiden, spaceIsPartOfAnIdempotentRequest,
	toolsShareThroughASpace,
}

var asReader = Terms{Role: "reader"}

func (admin Target) space(editors ...string) Space {
	space := admin.NewSpace(NewHandle(), editors...)
	admin.removeLater(space.Path())
	return space
}

func (admin Target) noteIn(space Space, author Client) Note {
	note := author.NewNoteIn(space, "A note made by a test.")
	admin.removeLater(note.Path())
	return note
}

func teamSharesWithNoManager(t *testing.T, admin Target) {
	writer, colleague, outsider := admin.agent(), admin.agent(), admin.agent()
	space := admin.space(writer.ID)
	note := admin.noteIn(space, writer.Client)
	Equal(t, "the note's space and own rules", []any{note.SpaceID, note.Access}, []any{space.ID, []Rule{}})
	colleague.Get(note.Path()).Is(404)

	member := As[Rule](admin.Post(space.AccessPath(), Grant{IdentityID: colleague.ID, Terms: asReader}).Is(201))
	Equal(t, "a space's rule", []string{member.NoteID, member.SpaceID}, []string{"", space.ID})
	admin.AddMember(space, colleague.ID).Is(409, "already a member")
	Equal(t, "the colleague's notes", colleague.NoteIDs(""), IDsOf(note))
	Equal(t, "the colleague's hits", SummaryIDs(colleague.Search("test")), IDsOf(note))
	colleague.Patch(note.Path(), Object{"append": "!"}).Is(403, "reader")
	colleague.CreateIn(space, "text").Is(403, "reader")
	outsider.CreateIn(space, "text").Is(404, "Space not found")
	writer.Patch(note.Path(), Object{"append": "!"}).Is(200)

	inherited := member
	inherited.NoteID = note.ID
	Equal(t, "the check", As[Rule](writer.Get(note.RulePath(colleague.ID)).Is(200)), inherited)
	Equal(t, "who can reach it", colleague.Grantees(note), []string{writer.ID, colleague.ID})

	writer.Delete(space.RulePath(writer.ID)).Is(204)
	writer.Get(note.Path()).Is(404)
	Equal(t, "the notes of one who has left", writer.NoteIDs(""), []string{})
	admin.Delete(colleague.Path()).Is(204)
	Equal(t, "the members", As[[]Rule](admin.Get(space.AccessPath()).Is(200)), []Rule{})
	actions := Map(admin.SpaceLog(space), func(entry LogEntry) string { return entry.Action })
	Equal(t, "the log", actions, []string{"revoked", "revoked", "granted", "granted"})
}

func revokeNeverLeavesAccess(t *testing.T, admin Target) {
	member, guest := admin.agent(), admin.agent()
	space := admin.space(member.ID)
	note := admin.noteIn(space, admin.Client)
	admin.Delete(note.RulePath(member.ID)).Is(409, space.Name, space.ID)
	admin.Grant(note, member.ID).Is(201)
	admin.Grant(note, member.ID).Is(409)
	member.Delete(note.RulePath(member.ID)).Is(409, space.Name)
	Equal(t, "the own rules after a refusal", len(admin.Note(note).Access), 1)

	remaining := As[[]Rule](admin.Patch(note.AccessPath(), Object{"revoke": []string{member.ID}}).Is(200))
	Equal(t, "what remains", Map(remaining, func(rule Rule) string { return rule.SpaceID }), []string{space.ID})

	admin.Delete(note.RulePath(guest.ID)).Is(404)
	admin.Grant(note, guest.ID).Is(201)
	Equal(t, "who a guest sees will read it", guest.Grantees(note), []string{member.ID, guest.ID})
	guest.Get(space.Path()).Is(404)
	guest.Delete(note.RulePath(guest.ID)).Is(204)
	guest.Get(note.Path()).Is(404)
	member.Get(note.Path()).Is(200)
}

func spacesAreNamedAndListed(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	one, other := admin.NewAgent(), admin.NewAgent()
	long := strings.Repeat("😀", 254)
	cafe := admin.NewSpace("Café", one.ID, other.ID)
	admin.NewSpace("b", one.ID)
	admin.NewSpace("A #1", other.ID)
	admin.NewSpace(long + "1")
	admin.NewSpace(long + "2")
	for _, taken := range []string{"CAFÉ", "cafe\u0301"} {
		admin.Post("/spaces", Object{"name": taken}).Is(409, "already exists")
	}
	admin.Post("/spaces", Object{"name": ""}).Is(422, "name")
	admin.Post("/spaces", Object{"name": long + "12"}).Is(422, "255")
	all := admin.SpaceNames("limit=1")
	Equal(t, "all spaces", []any{all[:3], len(all)}, []any{[]string{"A #1", "b", "Café"}, 5})
	Equal(t, "an agent's", one.SpaceNames("limit=1"), []string{"b", "Café"})
	Equal(t, "an identity's", admin.SpaceNames("identity_id="+other.ID), []string{"A #1", "Café"})
	Equal(t, "those in common", one.SpaceNames("identity_id="+other.ID), []string{"Café"})
	Equal(t, "whose rule an agent gets", As[Space](one.Get(cafe.Path()).Is(200)).Rule.IdentityID, one.ID)
	Equal(t, "a manager's rule", As[Space](admin.Get(cafe.Path()).Is(200)).Rule, nil)

	admin.Patch(cafe.Path(), Object{"name": "B"}).Is(409)
	admin.Patch(cafe.Path(), Object{"name": nil}).Is(422)
	admin.Patch(cafe.Path(), Object{"name": "CAFÉ", "description": "d"}).Is(200)
	renamed := As[Space](admin.Patch(cafe.Path(), Object{"name": "0"}).Is(200))
	Equal(t, "the renamed space", renamed, Space{ID: cafe.ID, Name: "0", Description: new("d")})
	admin.NewSpace("café")
	actions := Tally(Map(admin.AuditLog(), func(entry LogEntry) string { return entry.Action }))
	Equal(t, "the events", []int{actions["space_created"], actions["space_renamed"]}, []int{6, 2})

	admin.NewSpace("Straße")
	admin.Post("/spaces", Object{"name": "STRASSE"}).Is(409, "already exists")
}

func strongerRuleCounts(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	agent := admin.NewAgent()
	space := admin.NewSpace("team")
	note := admin.NewNoteIn(space, "text")
	soon, later := time.Now().Add(time.Hour), time.Now().Add(2*time.Hour)
	for _, c := range []struct {
		own, inherited Terms
		winner         string
	}{
		{asReader, Terms{ExpiresAt: soon}, space.ID},
		{Terms{ExpiresAt: soon}, asReader, ""},
		{Terms{ExpiresAt: soon}, Terms{ExpiresAt: later}, space.ID},
		{Terms{ExpiresAt: later}, Terms{}, space.ID},
		{Terms{ExpiresAt: later}, Terms{ExpiresAt: soon}, ""},
		{Terms{}, Terms{}, ""},
	} {
		admin.Patch(note.AccessPath(), Object{"grant": []Grant{{IdentityID: agent.ID, Terms: c.own}}}).Is(200)
		admin.Patch(space.AccessPath(), Object{"grant": []Grant{{IdentityID: agent.ID, Terms: c.inherited}}}).Is(200)
		rule := As[Rule](agent.Get(note.RulePath(agent.ID)).Is(200))
		Equal(t, "where the rule comes from", []string{rule.NoteID, rule.SpaceID}, []string{note.ID, c.winner})
		Equal(t, "the verdict", *agent.Verdicts([]Check{{NoteID: note.ID, IdentityID: agent.ID}})[0].Rule, rule)
		Equal(t, "the summary's", *agent.Summaries("")[0].Rule, rule)
		Equal(t, "the hit's", *agent.Search("text")[0].Rule, rule)
		agent.Patch(note.Path(), Object{"append": " more"}).Is(200)
	}
}

func moveKeepsRulesAndVersion(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	author, one, other := admin.NewAgent(), admin.NewAgent(), admin.NewAgent()
	first, second := admin.NewSpace("first", one.ID), admin.NewSpace("second", other.ID)
	note := author.NewNote("plan")
	version := author.VersionOf(note)
	seenBy := func(want ...bool) {
		t.Helper()
		for i, agent := range []Agent{author, one, other} {
			views := []bool{
				agent.Get(note.Path()).Status == 200, len(agent.NoteIDs("order=created")) == 1,
				len(agent.Summaries("")) == 1, len(agent.Search("plan")) == 1,
			}
			Equal(t, "the views", views, slices.Repeat(want[i:i+1], 4))
		}
	}
	seenBy(true, false, false)

	moved := admin.Move(note, first).Is(200)
	note.SpaceID = first.ID
	Equal(t, "the moved note", []any{As[Note](moved), moved.Version()}, []any{note, version})
	admin.Move(note, first).Is(200)
	seenBy(true, true, false)
	admin.Move(note, second).Is(200)
	seenBy(true, false, true)
	admin.Move(note, Space{ID: uuid.NewString()}).Is(404, "Space not found")
	admin.IfMatch("1").Move(note, first).Is(412)
	admin.Do("PUT", note.Path()+"/space", Object{}).Is(422, "space_id")
	other.IfMatch(version).Patch(note.Path(), Object{"append": " b"}).Is(200)
	admin.Move(note, Space{}).Is(200)
	seenBy(true, false, false)

	Equal(t, "the history", admin.Bodies(note), []string{"plan b", "plan"})
	moves := Map(admin.Log(note)[1:], func(entry LogEntry) string { return entry.FromSpaceID + ">" + entry.SpaceID })
	Equal(t, "the moves", moves, []string{">" + first.ID, first.ID + ">" + second.ID, second.ID + ">"})
}

func spaceGoesOnlyWhenEmpty(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	agent := admin.NewAgent()
	space := admin.NewSpace("team", agent.ID)
	note := agent.NewNoteIn(space, "text")
	admin.Delete(space.Path()).Is(409, "still has notes")
	agent.Delete(note.Path()).Is(204)
	admin.Delete(space.Path()).Is(204)

	admin.Delete(space.Path()).Is(404)
	admin.CreateIn(space, "text").Is(404)
	admin.AddMember(space, agent.ID).Is(404, "Space not found")
	Equal(t, "the agent's spaces", agent.SpaceNames(""), []string{})
	Equal(t, "the end of its log", admin.SpaceLog(space)[0].Action, "space_deleted")
	admin.NewSpace("team")
}

func deletedNoteComesBackWhereItIsPut(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	agent := admin.NewAgent()
	space := admin.NewSpace("team", agent.ID)
	note := agent.NewNoteIn(space, "text")
	restoreInto := func(spaceID string) Reply {
		return admin.Post(
			note.Path()+"/restore",
			Object{"version": admin.Versions(note)[0].Version, "space_id": spaceID},
		)
	}
	restoreInto(space.ID).Is(422, "only for a deleted note")
	agent.Delete(note.Path()).Is(204)
	Equal(t, "where it was", As[Page[DeletedNote]](admin.Get("/deleted-notes")).Items[0].SpaceID, space.ID)
	restoreInto(uuid.NewString()).Is(404, "Space not found")
	restoreInto(space.ID).Is(200)
	Equal(t, "the agent's notes", agent.NoteIDs(""), IDsOf(note))

	agent.Delete(note.Path()).Is(204)
	restored := As[Note](admin.Restore(note, admin.Versions(note)[0].Version).Is(200))
	Equal(t, "its space, unless one is named", restored.SpaceID, "")
	agent.Get(note.Path()).Is(404)
}

func filtersNarrowAndNeverWiden(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	agent, colleague := admin.NewAgent(), admin.NewAgent()
	team, closed := admin.NewSpace("team", agent.ID, colleague.ID), admin.NewSpace("closed", colleague.ID)
	shared, own, lent := admin.NewNoteIn(team, "plan"), agent.NewNote("plan"), admin.NewNoteIn(closed, "plan")
	hidden, private := admin.NewNoteIn(closed, "plan"), admin.NewNote("plan")
	admin.Grant(lent, agent.ID).Is(201)
	at := func(note Note) string { return url.QueryEscape(note.UpdatedAt.Format(time.RFC3339Nano)) }
	check := func(caller Client, filter string, want ...Note) {
		t.Helper()
		for _, order := range []string{"&order=recent", "&order=created"} {
			Equal(t, "the notes for "+filter, caller.NoteIDs(filter+order), IDsOf(want...))
			Equal(t, "the summaries for "+filter, SummaryIDs(caller.Summaries(filter+order+"&limit=1")), IDsOf(want...))
		}
		Equal(t, "the hits for "+filter, SummaryIDs(caller.Search("plan", filter)), IDsOf(want...))
		named := "&ids=" + strings.Join(IDsOf(shared, own, lent, hidden, private), ",")
		Equal(t, "the named for "+filter, SummaryIDs(caller.Summaries(filter+named)), IDsOf(want...))
	}
	check(agent.Client, "", lent, own, shared)
	check(agent.Client, team.Filter(), shared)
	check(agent.Client, closed.Filter(), lent)
	check(agent.Client, "space_id=none", own)
	check(agent.Client, "space_id="+uuid.NewString())
	check(agent.Client, "identity_id="+colleague.ID, lent, shared)
	check(agent.Client, "updated_after="+at(shared)+"&updated_before="+at(lent), own)
	check(admin, closed.Filter(), hidden, lent)
	check(admin, "space_id=none", private, own)
	check(admin, "updated_after="+at(lent), private, hidden)
	check(admin, "updated_before="+at(own), shared)
	check(admin, "updated_after="+at(lent)+"&updated_before="+at(own))
	check(admin, "updated_after=1900-01-01T00:00:00+01:00&identity_id="+colleague.ID, hidden, lent, shared)
	Equal(t, "a summary's space", agent.Summaries(team.Filter())[0].SpaceID, team.ID)
	admin.Get("/notes?space_id=team").Is(422, "space_id")
	admin.Get("/search?q=plan&updated_after=yesterday").Is(422, "updated_after")
}

func spaceIsPartOfAnIdempotentRequest(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	agent := admin.NewAgent()
	first, second := admin.NewSpace("first", agent.ID), admin.NewSpace("second", agent.ID)
	once := agent.Once("key")
	note := once.NewNoteIn(first, "text")
	Equal(t, "the repeat", once.NewNoteIn(first, "text"), note)
	once.CreateIn(second, "text").Is(422, "another request")
	once.Post("/notes", Object{"body": "text"}).Is(422, "another request")
	admin.Delete(first.RulePath(agent.ID)).Is(204)
	once.CreateIn(first, "text").Is(404)
}

func toolsShareThroughASpace(t *testing.T, d Deployment) {
	admin := d.NewOrg(t).Admin
	writer, colleague := admin.NewAgent(), admin.NewAgent()
	team, closed := admin.NewSpace("Team", writer.ID, colleague.ID), admin.NewSpace("closed")
	listed := writer.Tool("list_spaces", Object{}).Text()
	Equal(
		t,
		"the listed spaces",
		[]bool{strings.Contains(listed, team.ID), strings.Contains(listed, "closed")},
		[]bool{true, false},
	)

	writer.Tool("create_note", Object{"body": "the plan", "space": "team"})
	writer.Tool("create_note", Object{"body": "my plan", "space": nil})
	shared := colleague.NoteIDs("")
	Equal(t, "the shared notes", len(shared), 1)
	for _, arguments := range []Object{{"space": team.ID}, {"space": "TEAM", "query": "plan"}} {
		found := writer.Tool("search_notes", arguments).Text()
		Equal(t, "what is found", []int{strings.Count(found, shared[0]), strings.Count(found, "my plan")}, []int{1, 0})
	}
	late := writer.Tool("search_notes", Object{"updated_after": time.Now().Add(time.Hour)}).Text()
	Equal(t, "whether a time narrows it", strings.Contains(late, "plan"), false)

	for _, tool := range []string{"search_notes", "create_note"} {
		refusals := Map([]string{"closed", closed.ID, "no such space", uuid.NewString()}, func(space string) string {
			arguments := Object{"space": space}
			if tool == "create_note" {
				arguments["body"] = "text"
			}
			return writer.Tool(tool, arguments).Refuses().Text()
		})
		Equal(t, "the kinds of refusal", len(Tally(refusals)), 1)
	}
}
