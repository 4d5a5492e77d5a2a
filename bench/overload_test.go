//go:build bench

package bench

import (
	"fmt"
	"net/http"
	"os"
	"regexp"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	. "notegate/test/support/testkit"
)

const largeNotes = 200

// largeBody has 100,000 characters of four bytes, in words that differ from note to note.
func largeBody(n int) string {
	var body strings.Builder
	for i := range 100_000 {
		body.WriteRune(rune(0x20000 + (n*7919+i*i)%20_000))
	}
	return body.String()
}

// watchHeap samples a process's resident memory, without its mapped file, until peak is called.
func watchHeap(pid int) (peak func() int64) {
	var highest atomic.Int64
	var done atomic.Bool
	anonymous := regexp.MustCompile(`RssAnon:\s*(\d+) kB`)
	go func() {
		for ; !done.Load(); time.Sleep(2 * time.Millisecond) {
			status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", pid))
			if found := anonymous.FindSubmatch(status); found != nil {
				kB, _ := strconv.ParseInt(string(found[1]), 10, 64)
				highest.Store(max(highest.Load(), kB<<10))
			}
		}
	}()
	return func() int64 {
		done.Store(true)
		return highest.Load()
	}
}

// keepChecking grants, checks and revokes until it is stopped, and returns how long each call took.
func keepChecking(t *testing.T, admin Client, note Note, identityID string) (stop func() []time.Duration) {
	var done atomic.Bool
	took := make(chan []time.Duration)
	steps := []struct {
		method, path string
		body         any
		status       int
	}{
		{http.MethodPost, note.AccessPath(), Grant{IdentityID: identityID}, 201},
		{http.MethodGet, note.RulePath(identityID), nil, 200},
		{http.MethodDelete, note.RulePath(identityID), nil, 204},
	}
	go func() {
		var latencies []time.Duration
		for rounds := 0; rounds == 0 || !done.Load() && rounds < 10_000; rounds++ {
			for _, step := range steps {
				began := time.Now()
				reply, err := admin.Try(step.method, step.path, step.body)
				if err != nil || reply.Status != step.status {
					t.Errorf("%v: %v", reply, err)
				}
				latencies = append(latencies, time.Since(began))
			}
			time.Sleep(10 * time.Millisecond)
		}
		took <- latencies
	}()
	return func() []time.Duration {
		done.Store(true)
		return <-took
	}
}

func TestOverload(t *testing.T) {
	d := serveNotes(t, 1)
	admin := Client{T: t, URL: "http://" + d.address}.WithKey(d.adminKey)
	small, identity := admin.NewNote("small"), admin.NewIdentity()
	bodies := make([]string, largeNotes)
	for n := range bodies {
		bodies[n] = `{"body":"` + largeBody(n) + `"}`
	}
	notes := make([]Note, largeNotes)

	heading("Notes of 400 kB, all requests at once",
		"Requests", "Completed", "Got 503", "Time", "Peak memory", "Grants, checks and revokes meanwhile", "Their p99")
	storm := func(name string, n int, call func(i int) (Reply, error)) {
		peak, stop, began := watchHeap(d.pid), keepChecking(t, admin, small, identity.ID), time.Now()
		statuses := Tally(AtOnce(n, func(i int) int {
			reply, err := call(i)
			if err != nil || reply.Status >= 300 && reply.Status != 503 {
				t.Errorf("%v: %v", reply, err)
			}
			return reply.Status
		}))
		took, latencies := time.Since(began), stop()
		row(fmt.Sprint(n, " ", name), n-statuses[503], statuses[503], ms(took), megabytes(peak()),
			len(latencies), ms(percentile(latencies, 99)))
	}
	get := func(path string) func(int) (Reply, error) {
		return func(int) (Reply, error) { return admin.Try("GET", path, nil) }
	}

	storm("creations", largeNotes, func(i int) (Reply, error) {
		reply, err := admin.Try("POST", "/notes", bodies[i])
		if reply.Status == 201 {
			notes[i].ID = As[Note](reply).ID
		}
		return reply, err
	})
	for i := range notes {
		if notes[i].ID == "" {
			notes[i] = As[Note](admin.Post("/notes", bodies[i]).Is(201))
		}
	}
	storm("updates", largeNotes, func(i int) (Reply, error) {
		return admin.Try("PATCH", notes[i].Path(), `{"title":"new"}`)
	})
	storm("listings of 15", 100, get("/notes?limit=15"))
	storm("searches with q", 64, get("/notes?q=absent"))
	storm("ranked searches", 64, get("/search?q=%F0%A0%80%81"))
}
