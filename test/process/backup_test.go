package process

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"notegate/internal/store/schema"
	"notegate/internal/table"
	"notegate/internal/table/embedded"
	. "notegate/test/support/testkit"
)

func modeOf(t *testing.T, path string) os.FileMode {
	info, err := os.Stat(path)
	Must(t, err)
	return info.Mode().Perm()
}

func namesIn(t *testing.T, dir string) []string {
	entries, err := os.ReadDir(dir)
	Must(t, err)
	return Map(entries, os.DirEntry.Name)
}

func TestFolderMovesToATableAndBackThroughAPipe(t *testing.T) {
	t.Parallel()
	dir, file := t.TempDir(), filepath.Join(t.TempDir(), "notes.jsonl.gz")
	admin, dynamo := bootstrap(t, dir), NewFakeDynamo(t)
	account := AWSEnvironment(dynamo.Endpoint)
	for range 2 { // The second replaces the first.
		export := notegate(t, "export", file, "--data", dir)
		export.succeeds(t)
		const counts = "Exported 1 organization with 0 notes, 0 grants, 0 identities and 1 key (4 rows).\n"
		Equal(t, "what it says", export.stderr.String(), counts)
	}
	Equal(t, "the file's mode", modeOf(t, file), 0o600)
	notegate(t, "import", "--table", TableName, file).with(account...).succeeds(t)
	admin.URL = Serve(t, dynamo.Table).URL
	note := admin.NewNote("text")
	notegate(t, "verify", "--table", TableName).with(account...).succeeds(t)

	var piped bytes.Buffer
	export := notegate(t, "export", "--table", TableName, "-").with(account...)
	export.Stdout = &piped
	export.succeeds(t)
	back := filepath.Join(t.TempDir(), "new")
	load := notegate(t, "import", "--data", back, "-")
	load.Stdin = &piped
	load.succeeds(t)
	admin.URL = Serve(t, Embedded(t, back)).URL
	admin.Get(note.Path()).Is(200)
}

func TestMistakesWithBackupsChangeNothing(t *testing.T) {
	t.Parallel()
	dir, files := t.TempDir(), t.TempDir()
	bootstrap(t, dir)
	whole, cut := filepath.Join(files, "whole"), filepath.Join(files, "cut")
	notegate(t, "export", "--data", dir, whole).succeeds(t)
	exported, err := os.ReadFile(whole)
	Must(t, err)
	Must(t, os.WriteFile(cut, exported[:len(exported)-1], 0o600))

	paths := strings.NewReplacer("DIR", dir, "FILES", files)
	for args, want := range map[string]string{
		"export --data DIR":                                "needs a FILE",
		"export FILES/new":                                 "exactly one of",
		"export --data DIR FILES/new extra":                `"extra"`,
		"export --data DIR --org= FILES/new":               "--org is empty",
		"export --data DIR --org b FILES/whole":            "holds no organization",
		"export --data DIR DIR/notegate.db":                "is not an export",
		"export --data DIR FILES/absent/new":               "cannot write",
		"export --data FILES/absent FILES/new":             "no Notegate data",
		"verify --data FILES/absent --repair":              "no Notegate data",
		"verify --table absent":                            "does not exist",
		"import --data FILES/absent FILES/cut":             "cut short",
		"import --data FILES/absent FILES/other":           "no such file",
		"import --data FILES/absent FILES":                 "is a directory",
		"import --data DIR --abandon FILES/whole":          "no import into this store is unfinished",
		"import --data FILES/absent --abandon FILES/whole": "no Notegate data",
		"import --data DIR FILES/whole":                    "already holds",
	} {
		notegate(t, strings.Fields(paths.Replace(args))...).refuses(t, want)
	}
	Equal(t, "the files", namesIn(t, files), []string{"cut", "whole"})
	after, err := os.ReadFile(whole)
	Must(t, err)
	Equal(t, "the earlier export", after, exported)
}

func TestFolderWithAnUnfinishedImportIsNotServed(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	data, err := embedded.Open(dir)
	Must(t, err)
	begun := schema.Import{File: "checksum", Orgs: []schema.OrgKeys{"org_a"}}
	Must(t, data.Write(t.Context(), table.Put(begun.Row())))
	Must(t, data.Close())

	notegate(t, "serve", "--data", dir, "--listen", "127.0.0.1:0").refuses(t, "import --abandon")
	notegate(t, "bootstrap", "--data", dir, "--org", "org_a").refuses(t, "not finished")
}

func TestVerifyPrintsEachFaultAndRepairMendsIt(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	keyID, _, _ := strings.Cut(bootstrap(t, dir).Key(), ".")
	data, err := embedded.Open(dir)
	Must(t, err)
	Must(t, data.Write(t.Context(), table.Delete(table.Key{Partition: "keys#org_a", Sort: "admin-keyring"})))
	Must(t, data.Close())

	fault := "org_a: key " + keyID + " is not on its holder's keyring"
	verify := notegate(t, "verify", "--data", dir)
	_ = verify.Run()
	Equal(t, "the exit status", verify.ProcessState.ExitCode(), 1)
	Equal(t, "the faults", verify.stdout.String(), fault+"\n")
	Equal(t, "the repair", notegate(t, "verify", "--data", dir, "--repair").succeeds(t), fault+" (mended)")
	Equal(t, "the faults afterwards", notegate(t, "verify", "--data", dir).succeeds(t), "")
}
