package demo

import (
	"context"
	"errors"
	"time"

	"notegate/internal/domain"
	"notegate/internal/service"
	"notegate/internal/store"
	"notegate/internal/table"
)

// Furnish gives the sample organization a week of past work, at the first start only: every start leaves keys.
func Furnish(ctx context.Context, data table.Table) error {
	p := &player{ctx: ctx, now: time.Now().Add(-storyLength)}
	p.operations = service.New(store.New(data, func() time.Time { return p.now }))
	var newest domain.KeyQuery
	newest.Limit = 1
	keys, err := p.operations.Keys(ctx, owner, newest)
	if err != nil || len(keys) > 0 {
		return err
	}
	p.tell()
	return p.err
}

// player acts out the story on a clock of its own, and gathers the errors so that the story reads as one.
type player struct {
	ctx        context.Context //nolint:containedctx // It lives for one call of Furnish.
	operations *service.Service
	now        time.Time
	err        error
}

func (p *player) wait(duration time.Duration) { p.now = p.now.Add(duration) }

// done ends a step, which takes a few minutes.
func (p *player) done(err error) {
	p.err = errors.Join(p.err, err)
	p.wait(7 * time.Minute)
}

// hire creates an agent with a key, and returns it as a caller.
func (p *player) hire(handle, name, description string) domain.Caller {
	identity, createErr := p.operations.CreateIdentity(p.ctx, owner, handle, &name, &description)
	minted, mintErr := p.operations.MintKey(
		p.ctx,
		owner,
		domain.KeyRequest{Label: "Production", IdentityID: identity.ID},
	)
	p.done(errors.Join(createErr, mintErr))
	return minted.Record.Caller()
}

// formTeam creates a space with editors.
func (p *player) formTeam(name, description string, members ...domain.Caller) (spaceID string) {
	space, err := p.operations.CreateSpace(p.ctx, owner, name, &description)
	p.done(err)
	for _, member := range members {
		_, err := p.operations.Grant(p.ctx, owner, domain.OnSpace(space.ID), domain.Grant{IdentityID: member.ID})
		p.done(err)
	}
	return space.ID
}

func (p *player) write(author domain.Caller, title, body string) (noteID string) {
	return p.writeIn("", author, title, body)
}

func (p *player) writeIn(spaceID string, author domain.Caller, title, body string) (noteID string) {
	wanted := domain.NewNote{Text: domain.Text{Title: &title, Body: body}, SpaceID: spaceID}
	note, err := p.operations.CreateNote(p.ctx, author, wanted)
	p.done(err)
	return note.ID
}

func (p *player) rewrite(author domain.Caller, noteID, body string) {
	_, err := p.operations.UpdateNote(p.ctx, author, noteID, domain.NoteChange{Body: domain.Some(body)})
	p.done(err)
}

func (p *player) discard(author domain.Caller, noteID string) {
	p.done(p.operations.DeleteNote(p.ctx, author, noteID, domain.Precondition{}))
}

func (p *player) share(noteID string, agent domain.Caller, terms domain.Terms) {
	_, err := p.operations.Grant(p.ctx, owner, domain.OnNote(noteID), domain.Grant{IdentityID: agent.ID, Terms: terms})
	p.done(err)
}

func (p *player) unshare(noteID string, agent domain.Caller) {
	p.done(p.operations.Revoke(p.ctx, owner, domain.OnNote(noteID), agent.ID))
}
