package backup

import (
	"context"
	"errors"
	"os"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"notegate/internal/backup"
	"notegate/internal/store"
	"notegate/internal/store/fsck"
	"notegate/internal/table"
	"notegate/test/support/fakedynamo"
	. "notegate/test/support/testkit"
)

// lose removes the rows that name all of the given texts.
func lose(t *testing.T, data table.Bulk, texts ...string) {
	lost := 0
	for _, row := range rowsOf(t, data) {
		named := true
		for _, text := range texts {
			named = named && strings.Contains(row.Partition+" "+row.Sort, text)
		}
		if named {
			Must(t, data.Write(t.Context(), table.Delete(row.Key)))
			lost++
		}
	}
	if lost == 0 {
		t.Fatalf("no row names %q", texts)
	}
}

func TestRepairGivesBackWhatIsDerived(t *testing.T) {
	for name, newDatabase := range databases {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			database := newDatabase(t)
			s := newScene(Serve(t, database.Table).NewOrg(t))
			whole := rowsOf(t, database.Table)
			derived := []string{" summary", " words", "created#", " note#", " key#", "deleted#", " identity"}
			for _, kind := range derived {
				lose(t, database.Table, kind)
			}
			lose(t, database.Table, "recent#", s.shared.ID)
			broken := rowsOf(t, database.Table)
			if faults := faultsIn(t, database); len(faults) < 10 {
				t.Errorf("verify found only %q", faults)
			}
			Equal(t, "the rows after verify alone", rowsOf(t, database.Table), broken)
			repair(t, database)
			Equal(t, "the rows", rowsOf(t, database.Table), whole)
		})
	}
}

func TestRepairRemovesRulesOfWhatIsGone(t *testing.T) {
	database := folder(t)
	s := newScene(Serve(t, database.Table).NewOrg(t))
	lose(t, database.Table, "handle#"+s.reader.Handle)
	lose(t, database.Table, s.reader.ID+" identity")
	lose(t, database.Table, "note#", s.shared.ID+" content")
	s.Admin.Grant(s.long, s.spare.ID).Is(201)
	lose(t, database.Table, "handle#"+s.spare.Handle)
	lose(t, database.Table, s.spare.ID+" identity")
	repair(t, database)

	s.reader.Get("/notes").Is(401)
	s.writer.Get(s.shared.Path()).Is(404)
	Equal(t, "the grantees", s.Admin.Grantees(s.long), []string{s.writer.ID})
	Equal(t, "the log", s.Admin.Actions(s.long), []string{"granted", "granted", "revoked"})
	// What is left of a note that lost its text can be restored.
	Equal(t, "its history", s.Admin.Bodies(s.shared), []string{"one\x00😀"})
	s.Admin.Restore(s.shared, s.firstVersion).Is(200)
	Equal(t, "its grantees", s.Admin.Grantees(s.shared), []string{})
}

func TestRepairRemovesHistoryThatDcd3070Left(t *testing.T) {
	database := folder(t)
	s := newScene(Serve(t, database.Table).NewOrg(t))
	lose(t, database.Table, s.deleted.ID+" deletion")
	lose(t, database.Table, "deleted#")
	Equal(t, "the faults", len(faultsIn(t, database)), 1)
	repair(t, database)
	for _, row := range rowsOf(t, database.Table) {
		if row.Attrs.Get("body") == "short-lived" {
			t.Errorf("%v is left", row.Key)
		}
	}
}

func TestRepairMakesDcd3070sNotesSearchable(t *testing.T) {
	items, err := os.ReadFile("../format/testdata/dcd3070/dynamodb.json")
	Must(t, err)
	fake := NewFakeDynamo(t)
	Must(t, fake.Load(TableName, items))
	database := tableOn(fake)
	database.Now = func() time.Time { return time.Date(2026, 1, 5, 10, 0, 0, 0, time.UTC) }
	verdict, err := backup.Verify(t.Context(), database, false, func(fault fsck.Fault) {
		// The data set has deletions that were cut off.
		if !strings.Contains(fault.Text, "not fully deleted") {
			t.Errorf("verify finds that %s", fault.Text)
		}
	})
	Must(t, err)
	repair(t, database)
	entries := 0
	for _, row := range rowsOf(t, database.Table) {
		if strings.HasPrefix(row.Partition, "recent#") {
			_, hasWords := row.Attrs.Lookup("words")
			Equal(t, "whether an index entry has words", hasWords, true)
			entries++
		}
	}
	if entries == 0 || verdict.OlderNotes != entries {
		t.Errorf("%d of %d notes were counted as older", verdict.OlderNotes, entries)
	}
}

func TestWordsThatDcd3070LeftAreNoFaultAndAreRemoved(t *testing.T) {
	database := folder(t)
	s := newScene(Serve(t, database.Table).NamedOrg(t, "org_a"))
	whole := rowsOf(t, database.Table)
	for _, note := range []Note{s.shared, s.deleted} {
		words := table.Row{Key: table.Key{Partition: "note#org_a#" + note.ID, Sort: "words"}, Version: 1}
		Must(t, database.Table.Write(t.Context(), table.Put(words)))
	}
	Equal(t, "the faults", faultsIn(t, database), nil)
	repair(t, database)
	Equal(t, "the rows", rowsOf(t, database.Table), whole)
}

func TestUnknownRowIsReportedOnceAndKept(t *testing.T) {
	database := folder(t, table.Row{Key: table.Key{Partition: "mine#org_a", Sort: "line\nbreak"}})
	newScene(Serve(t, database.Table).NewOrg(t))
	lose(t, database.Table, " gate")
	verdict, err := backup.Verify(t.Context(), database, true, func(fsck.Fault) {})
	Must(t, err)
	Equal(t, "repaired and left", []int{verdict.Repaired, verdict.Left}, []int{2, 1})
	want := []string{`the store: the row "mine#org_a", "line\nbreak" is of no known kind`}
	Equal(t, "the faults", faultsIn(t, database), want)
}

func TestExpiryIsNoFault(t *testing.T) {
	database := folder(t)
	newScene(Serve(t, database.Table).NewOrg(t))
	database.Now = func() time.Time { return time.Now().AddDate(1, 0, 0) }
	// TTL takes the rows one at a time.
	for _, row := range rowsOf(t, database.Table) {
		if row.Expires != 0 {
			Must(t, database.Table.Write(t.Context(), table.Delete(row.Key)))
			Equal(t, "the faults without "+row.Partition, faultsIn(t, database), nil)
		}
	}
}

func TestDeletionIsAFaultOnlyOnceItCannotBeRunning(t *testing.T) {
	database := folder(t)
	data := Watch(database.Table)
	s := newScene(Serve(t, data).NewOrg(t))
	data.BeforeNextWrite(func() { data.BeforeWrites(func() error { return errors.New("cut off") }) })
	s.Admin.Delete(s.shared.Path()).Is(503)
	data.BeforeWrites(nil)
	unfinished := []string{s.ID + ": note " + s.shared.ID + " is not fully deleted"}
	Equal(t, "the faults with no server", faultsIn(t, database), unfinished)

	database.Source = fsck.Snapshot
	Equal(t, "the faults of a snapshot", faultsIn(t, database), nil)
	later := database
	later.Now = func() time.Time { return time.Now().Add(time.Minute) }
	Equal(t, "the faults of a snapshot a minute later", faultsIn(t, later), unfinished)

	database.Source = fsck.Copy
	finished := make(chan int)
	time.AfterFunc(200*time.Millisecond, func() { finished <- s.Admin.Delete(s.shared.Path()).Status })
	Equal(t, "the faults of a table on which it goes on", faultsIn(t, database), nil)
	Equal(t, "the repeat", <-finished, 204)
}

// interrupted lets a rival in between a repair's reads and its first write.
type interrupted struct {
	table.Bulk
	watched *Watched
}

func (i interrupted) Write(ctx context.Context, actions ...table.Action) error {
	return i.watched.Write(ctx, actions...)
}

func TestRepairYieldsToAChangeThatItRacesWith(t *testing.T) {
	for name, race := range map[string]struct {
		lost  func(scene) string
		rival func(scene)
	}{
		"a reverse row and a revoke": {
			lost:  func(s scene) string { return s.reader.ID + " note#" },
			rival: operations["revoke"],
		},
		"a rule's row and a grant": {
			lost:  func(s scene) string { return s.long.ID + " grant#" },
			rival: func(s scene) { s.Admin.Grant(s.long, s.writer.ID).Is(201) },
		},
		"search words and an update": {
			lost:  func(s scene) string { return s.long.ID + " words" },
			rival: operations["update note"],
		},
	} {
		t.Run(name, func(t *testing.T) {
			database := folder(t)
			s := newScene(Serve(t, database.Table).NewOrg(t))
			lose(t, database.Table, race.lost(s))
			watched := Watch(database.Table)
			watched.BeforeNextWrite(func() { race.rival(s) })
			// One pass, since another would clear up after a wrong repair.
			pass := fsck.Verification{
				Rows:   database.Table,
				Repair: true,
				Seen:   func(*table.Row) {},
				Report: func(fsck.Fault) {},
			}
			raced := store.New(interrupted{Bulk: database.Table, watched: watched}, time.Now)
			Must(t, fsck.Verify(t.Context(), raced, pass))
			Equal(t, "the faults", faultsIn(t, database), nil)
		})
	}
}

// amidScan runs an operation after some rows of a scan, which it makes come one to a page.
func amidScan(fake FakeDynamo, rows int, operation func()) {
	scans := 0
	fake.Set(fakedynamo.Conditions{Before: func(call fakedynamo.Call) fakedynamo.Fault {
		if call.Operation != "Scan" {
			return fakedynamo.None
		}
		scans++
		if scans <= rows {
			return fakedynamo.ShortPage
		}
		if scans == rows+1 {
			operation()
		}
		return fakedynamo.None
	}})
}

func TestWritesDuringAScanAreNoFaultAndSpoilNoExport(t *testing.T) {
	eachOperation(t, func(t *testing.T, newScene func(Org) scene, operation func(scene)) {
		fake := NewFakeDynamo(t)
		database := tableOn(fake)
		s := newScene(Serve(t, fake.Table).NamedOrg(t, "org_a"))
		// The ids are random, so each run tears the operation's rows apart in another way.
		middle := len(fake.Items(TableName)) / 2
		amidScan(fake, middle, func() { operation(s) })
		copied := folder(t)
		Must(t, tryImport(t, copied, export(t, database, "")))
		Equal(t, "the faults of the export", faultsIn(t, copied), nil)
		checkByUse(t, copied, s.ID)

		other := newScene(Serve(t, fake.Table).NamedOrg(t, "org_b"))
		amidScan(fake, 2*middle, func() { operation(other) })
		verdict, err := backup.Verify(t.Context(), database, true, func(fault fsck.Fault) { t.Error(fault.Text) })
		Must(t, err)
		Equal(t, "the organizations", len(verdict.Orgs), 2)
	})
}

func TestBusyTableHasNoFaultsAndItsExportsAgree(t *testing.T) {
	t.Parallel()
	fake := NewFakeDynamo(t)
	server, database := Serve(t, fake.Table), tableOn(fake)
	// Every page has one row, so that each scan spans many transactions.
	fake.Set(fakedynamo.Conditions{Before: func(call fakedynamo.Call) fakedynamo.Fault {
		if call.Operation == "Scan" {
			return fakedynamo.ShortPage
		}
		return fakedynamo.None
	}})
	s := newScene(server.NamedOrg(t, "org_a"))
	var done atomic.Bool
	var writers sync.WaitGroup
	writers.Go(func() {
		for round := 0; round < 40 && !done.Load(); round++ {
			agent := s.Admin.NewAgent()
			s.Admin.Grant(s.shared, agent.ID).Is(201)
			agent.Rewrite(s.shared, NewHandle())
			agent.Delete(agent.NewNote("brief").Path()).Is(204)
			s.Admin.Delete(agent.Path()).Is(204)
			time.Sleep(20 * time.Millisecond)
		}
	})
	file := export(t, database, "")
	_, err := backup.Verify(t.Context(), database, false, func(fault fsck.Fault) { t.Error(fault.Text) })
	done.Store(true)
	writers.Wait()
	Must(t, err)

	copied := folder(t)
	Must(t, tryImport(t, copied, file))
	Equal(t, "the faults of the export", faultsIn(t, copied), nil)
	checkByUse(t, copied, s.ID)
}

func TestExportNeverPutsARuleOnATextThatItDidNotGuard(t *testing.T) {
	fake := NewFakeDynamo(t)
	org := Serve(t, fake.Table).NewOrg(t)
	note, agent := org.Admin.NewNote("with the secret"), org.Admin.NewAgent()
	database, rows := tableOn(fake), 0
	for page, err := range database.Table.Scan(t.Context()) {
		Must(t, err)
		for rows < len(page) && page[rows].Sort != "content" {
			rows++
		}
	}
	amidScan(fake, rows+1, func() {
		org.Admin.Rewrite(note, "fit to share")
		org.Admin.Grant(note, agent.ID).Is(201)
	})
	copied := folder(t)
	Must(t, tryImport(t, copied, export(t, database, "")))
	Equal(t, "what the agent reads", at(agent.Client, Serve(t, copied.Table)).Note(note).Body, "fit to share")
}
