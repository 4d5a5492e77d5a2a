//go:build bench

package bench

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"notegate/internal/domain"
	"notegate/internal/store"
	"notegate/internal/table"
	"notegate/internal/table/embedded"
	. "notegate/test/support/testkit"
)

// commandRun is what one run of a command took.
type commandRun struct {
	wall, processor time.Duration
	// memory is the most that was resident, the mapped file aside.
	memory int64
}

var anonymousMemory = regexp.MustCompile(`RssAnon:\s*(\d+) kB`)

// runCommand samples the memory, because the kernel's own peak includes the mapped file.
func runCommand(t *testing.T, says string, args ...string) (run commandRun) {
	var stderr bytes.Buffer
	command := exec.CommandContext(t.Context(), "../bin/notegate", args...)
	command.Stderr = &stderr
	began := time.Now()
	Must(t, command.Start())
	for {
		status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", command.Process.Pid))
		match := anonymousMemory.FindSubmatch(status)
		if match == nil {
			break // It has ended.
		}
		kilobytes, err := strconv.ParseInt(string(match[1]), 10, 64)
		Must(t, err)
		run.memory = max(run.memory, kilobytes<<10)
		time.Sleep(10 * time.Millisecond)
	}
	if err := command.Wait(); err != nil || !strings.Contains(stderr.String(), says) {
		t.Fatalf("%v: %v, %s", args, err, &stderr)
	}
	run.wall, run.processor = time.Since(began), command.ProcessState.UserTime()+command.ProcessState.SystemTime()
	return run
}

// deferred gathers the puts of operations that read nothing, to load them in the file's own order.
type deferred struct {
	table.Bulk
	rows []table.Row
}

func (d *deferred) Write(_ context.Context, actions ...table.Action) error {
	for i, action := range actions {
		if action.Op != table.OpPut {
			continue
		}
		// A grant's first action replaces its note's gate, which is among the latest rows.
		if i == 0 && action.Condition.Test == table.TestVersionBelowWith {
			at := len(d.rows) - 1
			for d.rows[at].Key != action.Row.Key {
				at--
			}
			d.rows[at] = action.Row
			continue
		}
		d.rows = append(d.rows, action.Row)
	}
	return nil
}

func (d *deferred) flush(t *testing.T) {
	slices.SortFunc(d.rows, func(a, b table.Row) int {
		if a.Partition == b.Partition {
			return strings.Compare(a.Sort, b.Sort)
		}
		return cmp.Or(len(a.Partition)-len(b.Partition), strings.Compare(a.Partition, b.Partition))
	})
	for rows := range slices.Chunk(d.rows, 20_000) {
		Must(t, d.Load(t.Context(), rows))
	}
}

// folderOfNotes has notes of 500 characters with ten grants each.
func folderOfNotes(t *testing.T, notes int) (dir string) {
	ctx, owner := t.Context(), Org{ID: "org_bench"}.Caller()
	dir = t.TempDir()
	file, err := embedded.Open(dir)
	Must(t, err)
	var identities []string
	for i := range holders {
		wanted := domain.Identity{Org: owner.Org, Handle: fmt.Sprint("agent-", i)}
		identity, err := store.New(file, time.Now).CreateIdentity(ctx, owner.Actor, wanted)
		Must(t, err)
		identities = append(identities, identity.ID)
	}

	later := &deferred{Bulk: file}
	quick := store.New(later, time.Now)
	for i := range notes {
		var body strings.Builder
		for word := 1; body.Len() < 500; word++ {
			fmt.Fprint(&body, "w", i*word%20_011, " ")
		}
		note, err := quick.CreateNote(
			ctx,
			owner,
			domain.NewNote{Text: domain.Text{Body: body.String()}},
			store.Permit{},
		)
		Must(t, err)
		for nth := range grantsPerNote {
			_, err := quick.Grant(
				ctx,
				owner,
				domain.OnNote(note.ID),
				domain.Grant{IdentityID: identities[holder(i, nth)]},
			)
			Must(t, err)
		}
	}
	later.flush(t)
	Must(t, file.Close())
	return dir
}

var backupCommands = []string{"export", "import", "verify"}

// runBackupCommands verifies the imported folder, which shows that it is right too.
func runBackupCommands(t *testing.T, notes int) (runs []commandRun, fileBytes int64) {
	from, to := folderOfNotes(t, notes), t.TempDir()
	debug.FreeOSMemory() // Or this process would tidy up while the commands are timed.
	file := filepath.Join(t.TempDir(), "export.jsonl.gz")
	counts := fmt.Sprintf("%d notes, %d grants", notes, notes*grantsPerNote)
	runs = []commandRun{
		runCommand(t, counts, "export", "--data", from, file),
		runCommand(t, counts, "import", "--data", to, file),
		runCommand(t, counts, "verify", "--data", to, "--repair"),
	}
	info, err := os.Stat(file)
	Must(t, err)
	return runs, info.Size()
}

func TestBackup(t *testing.T) {
	// A machine's speed drifts, so the tenth is the mean of runs on both sides of the whole.
	before, _ := runBackupCommands(t, 10_000)
	whole, fileBytes := runBackupCommands(t, 100_000)
	after, _ := runBackupCommands(t, 10_000)
	heading(
		"100,000 notes and a million grants in a data folder, "+megabytes(fileBytes)+" as an export",
		"Command", "Time", "Against a tenth of the data", "The same by processor time", "Memory, mapped file aside",
	)
	for i, command := range backupCommands {
		took := fmt.Sprintf("%.1f s", whole[i].wall.Seconds())
		byWall := ratio(whole[i].wall, (before[i].wall+after[i].wall)/2)
		byProcessor := ratio(whole[i].processor, (before[i].processor+after[i].processor)/2)
		row(command, took, byWall, byProcessor, megabytes(whole[i].memory))
	}
}
