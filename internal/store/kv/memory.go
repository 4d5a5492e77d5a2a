package kv

import (
	"context"

	"notegate/internal/admission"
	"notegate/internal/table"
)

const (
	// SmallPageRows may be read before a request is admitted.
	SmallPageRows = 256
	// rowBytes is about what a row takes in memory besides its texts, with what is made of it: a candidate, an entry in
	// a map.
	rowBytes = 256
	// maxPageRows is about as many as the largest page has.
	maxPageRows = 8192
)

// AdmitRows waits, if it must, until the request may hold so many more rows.
func AdmitRows(ctx context.Context, rows int) error { return admission.Need(ctx, rows*rowBytes) }

// AdmitPage is AdmitRows for a page with that limit.
func AdmitPage(ctx context.Context, limit int) error { return AdmitRows(ctx, min(limit, maxPageRows)) }

// FirstPageLimit keeps a first page to most rows where memory is admitted, so that the rest can be asked for before it
// is read. A function, with its one request, saves the round trips instead.
func FirstPageLimit(ctx context.Context, limit, most int) int {
	if (limit == 0 || limit > most) && admission.Applies(ctx) {
		return most
	}
	return limit
}

// countPages tells admission what a request holds if it has to wait next.
func countPages(ctx context.Context, pages []table.Page) {
	bytes := 0
	for _, page := range pages {
		for i := range page.Rows {
			bytes += rowBytes + page.Rows[i].Attrs.Bytes()
		}
	}
	admission.AlreadyRead(ctx, bytes)
}
