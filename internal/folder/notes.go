package folder

import (
	"context"
	"crypto/rand"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strconv"

	"github.com/google/uuid"

	"notegate/internal/domain"
	"notegate/internal/wire"
)

// note is a note, or its summary, which has no Body. One without a title has "".
type note struct {
	ID      string `json:"id"`
	SpaceID string `json:"space_id"`
	Title   string `json:"title"`
	Body    string `json:"body"`
	Version string `json:"version"`
}

type space struct{ ID, Name string }

func (c *Client) findSpace(ctx context.Context, nameOrID string) (id string, _ error) {
	if parsed, err := uuid.Parse(nameOrID); err == nil {
		var found space
		_, err := c.call(ctx, request{method: http.MethodGet, path: "/spaces/" + parsed.String()}, &found)
		if !hasStatus(err, http.StatusNotFound) {
			return found.ID, err
		}
	}
	spaces, err := allPages[space](ctx, c, "/spaces", url.Values{})
	if err != nil {
		return "", err
	}
	i := slices.IndexFunc(spaces, func(s space) bool { return s.Name == nameOrID })
	if i < 0 {
		i = slices.IndexFunc(spaces, func(s space) bool { return foldCase(s.Name) == foldCase(nameOrID) })
	}
	if i < 0 {
		return "", fmt.Errorf("there is no space %q, or this key's agent is no member of it", nameOrID)
	}
	return spaces[i].ID, nil
}

// summaries lists a space's notes, oldest first.
func (c *Client) summaries(ctx context.Context, spaceID string) ([]*note, error) {
	notes, err := allPages[*note](ctx, c, "/note-summaries", url.Values{"space_id": {spaceID}, "order": {"created"}})
	slices.Reverse(notes)
	return notes, err
}

func allPages[T any](ctx context.Context, c *Client, path string, query url.Values) (items []T, _ error) {
	query.Set("limit", strconv.Itoa(domain.MaxPageSize))
	for {
		var page struct {
			Items      []T
			NextCursor string `json:"next_cursor"`
		}
		next := request{method: http.MethodGet, path: path + "?" + query.Encode()}
		if _, err := c.call(ctx, next, &page); err != nil {
			return nil, err
		}
		items = append(items, page.Items...)
		if page.NextCursor == "" {
			return items, nil
		}
		query.Set("cursor", page.NextCursor)
	}
}

// read returns nil for a note that is deleted, hidden or no longer in the space.
func (c *Client) read(ctx context.Context, spaceID, noteID string) (*note, error) {
	found, err := c.callForNote(ctx, request{method: http.MethodGet, path: notePath(noteID)})
	if hasStatus(err, http.StatusNotFound) || err == nil && found.SpaceID != spaceID {
		return nil, nil
	}
	return found, err
}

func (c *Client) create(ctx context.Context, spaceID, title, body, idempotencyKey string) (*note, error) {
	fields := map[string]string{"space_id": spaceID, "body": body}
	if title != "" {
		fields["title"] = title
	}
	return c.callForNote(ctx, request{
		method:         http.MethodPost,
		path:           "/notes",
		body:           fields,
		idempotencyKey: idempotencyKey,
	})
}

func (c *Client) update(ctx context.Context, seen *note, body string) (*note, error) {
	return c.callForNote(ctx, request{
		method:         http.MethodPatch,
		path:           notePath(seen.ID),
		body:           map[string]string{"body": body},
		ifMatch:        seen.Version,
		idempotencyKey: rand.Text(),
	})
}

func (c *Client) delete(ctx context.Context, seen *note) error {
	_, err := c.call(ctx, request{method: http.MethodDelete, path: notePath(seen.ID), ifMatch: seen.Version}, nil)
	if hasStatus(err, http.StatusNotFound) {
		return nil // An earlier try has landed.
	}
	return err
}

func (c *Client) callForNote(ctx context.Context, req request) (*note, error) {
	var found note
	header, err := c.call(ctx, req, &found)
	if err != nil {
		return nil, err
	}
	found.Version = string(wire.ParseVersion(header.Get("ETag")))
	if found.Version == "" {
		return nil, stopError{fmt.Errorf("note %s came with no version: a proxy must pass ETag on", found.ID)}
	}
	return &found, nil
}

func notePath(id string) string { return "/notes/" + url.PathEscape(id) }
