package demo

import (
	"fmt"
	"io"
	"strings"
)

const connectCommand = `claude mcp add --transport http notegate %s/mcp --header "Authorization: Bearer %s"`

// PrintWalkthrough writes commands, each of which works when pasted alone, and last the console's link.
func PrintWalkthrough(w io.Writer, url string, sample Sample, humanToken string) error {
	var text strings.Builder
	// The comments have no quotes or brackets, which would upset a shell that does not take pasted comments.
	step := func(what, credential, request string) {
		fmt.Fprintf(&text, "# %s\ncurl -sS -w '%%{http_code}\\n' -H '%s' %s\n\n", what, credential, request)
	}
	admin, reader := "X-API-Key: "+sample.AdminKey, "X-API-Key: "+sample.Reader.Key
	note := url + "/api/v1/notes/" + sample.NoteID
	grant := fmt.Sprintf(`-X POST %s/access -d '{"identity_id": "%s"}'`, note, sample.Reader.ID)
	revoke := "-X DELETE " + note + "/access/" + sample.Reader.ID

	fmt.Fprintf(&text, "# Notegate is serving %s. Ctrl-C stops it, and the data stays.\n#\n", url)
	fmt.Fprintf(&text, "#   %-11s %s\n#   %-11s %s\n", "note", sample.NoteID, "admin key", sample.AdminKey)
	fmt.Fprintf(&text, "#   %-11s %s\n", "space", sample.SpaceID)
	for _, agent := range []Agent{sample.Writer, sample.Reader} {
		fmt.Fprintf(&text, "#   %-11s %s with key %s\n", agent.Handle, agent.ID, agent.Key)
	}
	text.WriteString("#\n# Paste these into another terminal.\n\n")
	text.WriteString("# The keys, for the examples in the README\n")
	fmt.Fprintf(&text, "ADMIN_KEY=%s\n", sample.AdminKey)
	fmt.Fprintf(&text, "PLANNER_KEY=%s\n", sample.Writer.Key)
	fmt.Fprintf(&text, "RESEARCHER_KEY=%s\n\n", sample.Reader.Key)
	if sample.Granted {
		step("The researcher has access from an earlier run, so start by revoking it: 204", admin, revoke)
	}
	step("The admin grants the researcher access to the note of the planner: 201", admin, grant)
	step("The same grant again: 409", admin, grant)
	step("The researcher lists who has access: 200", reader, note+"/access")
	step("An agent may not grant: 403", reader, grant)
	step("The admin revokes the grant: 204", admin, revoke)
	step("Now the researcher cannot see the note: 404", reader, note)
	step(
		"A human reads who did what, with a token that only this run trusts: 200",
		"Authorization: Bearer "+humanToken,
		note+"/access-log",
	)
	decision := fmt.Sprintf(`{"space_id": "%s", "body": "We launch on 12 March."}`, sample.SpaceID)
	step("The planner writes a note in the space of its team: 201", "X-API-Key: "+sample.Writer.Key,
		fmt.Sprintf("-X POST %s/api/v1/notes -d '%s'", url, decision))
	step("The researcher, also a member, finds it with no grant: 200", reader,
		"'"+url+"/api/v1/search?q=March+launch&limit=1'")
	text.WriteString("# Connect Claude Code, as the agent " + sample.Writer.Handle + ":\n")
	fmt.Fprintf(&text, connectCommand+"\n\n", url, sample.Writer.Key)
	// A browser never sends what follows the #, and the console takes it out of the address bar.
	fmt.Fprintf(&text, "# Open the console, signed in:\n# %s/#token=%s\n\n", url, humanToken)
	_, err := io.WriteString(w, text.String())
	return err
}
