package httpapi

import (
	"notegate/internal/domain"
	"notegate/internal/httpapi/jsonbody"
)

type noteJSON struct {
	ID        string     `json:"id"`
	Org       string     `json:"organization_id"`
	CreatedBy string     `json:"created_by"`
	Title     *string    `json:"title"`
	Body      string     `json:"body"`
	Status    string     `json:"status"`
	CreatedAt string     `json:"created_at"`
	UpdatedAt string     `json:"updated_at"`
	Access    []ruleJSON `json:"access"`
}

func showNote(note domain.Note) noteJSON {
	return noteJSON{
		note.ID, note.Org, note.CreatedBy, note.Title, note.Body, "active",
		timestamp(note.CreatedAt), timestamp(note.UpdatedAt), showAll(note.Rules, showRule),
	}
}

func createNote(c *call) (any, error) {
	body := c.body()
	text, title := body.Field("body").Text(), body.Field("title").TextOrNil()
	if err := c.invalid(); err != nil {
		return nil, err
	}
	note, err := c.service.CreateNote(c.ctx, c.caller, title, text)
	return showNote(note), err
}

func listNotes(c *call) (any, error) {
	query := domain.NoteQuery{Order: domain.ByUpdate, Window: c.window(domain.DefaultPageSize)}
	query.Text, _ = c.param("q")
	if identityID, sent := c.param("identity_id"); sent {
		query.GrantedTo = []string{c.uuid("identity_id", identityID)}
	}
	if order, sent := c.param("order"); sent {
		if query.Order = domain.NoteOrder(order); query.Order != domain.ByUpdate && query.Order != domain.ByCreation {
			c.refuse(domain.Invalidf(`order must be "recent" or "created".`))
		}
	}
	if err := c.invalid(); err != nil {
		return nil, err
	}
	notes, err := c.service.Notes(c.ctx, c.caller, query)
	return showAll(notes, showNote), err
}

func getNote(c *call) (any, error) {
	noteID := c.pathUUID("note_id")
	if err := c.invalid(); err != nil {
		return nil, err
	}
	note, err := c.service.Note(c.ctx, c.caller, noteID)
	return showNote(note), err
}

func updateNote(c *call) (any, error) {
	noteID, body := c.pathUUID("note_id"), c.body()
	change := domain.NoteChange{
		Title: patch(body.Field("title"), jsonbody.Value.TextOrNil),
		Body:  patch(body.Field("body"), jsonbody.Value.Text),
	}
	if err := c.invalid(); err != nil {
		return nil, err
	}
	note, err := c.service.UpdateNote(c.ctx, c.caller, noteID, change)
	return showNote(note), err
}

func deleteNote(c *call) (any, error) {
	noteID := c.pathUUID("note_id")
	if err := c.invalid(); err != nil {
		return nil, err
	}
	return nil, c.service.DeleteNote(c.ctx, c.caller, noteID)
}
