package main

func init() {
	guards = append(guards,
		guard{
			what:    "a connection that was closed is not written to",
			file:    "internal/table/dynamo/connection.go",
			code:    "got.Reused && hungUp(socket)",
			without: "false",
			test:    "process DuringAFreeze",
		},
		guard{
			what:    "a write that was sent may have landed",
			file:    "internal/table/dynamo/connection.go",
			code:    "d.connected.Store(true)",
			without: "",
			test:    "consistency PassingFaults/^grant$",
		},
		guard{
			what:    "an empty data file is damaged",
			file:    "internal/table/embedded/embedded.go",
			code:    "info.Size() == 0",
			without: "info.Size() < 0",
			test:    "process DamagedFile",
		},
		guard{
			what:    "an import stores keys last",
			file:    "internal/backup/import.go",
			code:    "if store.LetsIn(row) {",
			without: "if false {",
			test:    "backup KilledImport",
		},
		guard{
			what:    "a repeated import writes no row again",
			file:    "internal/backup/import.go",
			code:    "if skip > 0 {",
			without: "if skip > 0 && store.LetsIn(row) {",
			test:    "backup RepeatedImport",
		},
		guard{
			what:    "an altered export is refused",
			file:    "internal/backup/fileread.go",
			code:    "end != (trailer{Rows: rows, Checksum: checksum})",
			without: "end.Rows != rows",
			test:    "backup BadFile",
		},
		guard{
			what:    "an export reads a torn note again",
			file:    "internal/store/catchup.go",
			code:    "found.torn == nil || *found.torn == last",
			without: "hadFaults",
			test:    "backup NeverPutsARule",
		},
		guard{
			what:    "a repair depends on what it read",
			file:    "internal/store/verifyinspect.go",
			code:    "actions = append(actions, table.Check(earlier.key, unchanged))",
			without: "",
			test:    "backup RepairYields",
		},
		guard{
			what:    "a repair stops the keys of an identity that is gone",
			file:    "internal/store/verifykey.go",
			code:    `key.IdentityID != "" && at.org.isGone(in, key.IdentityID)`,
			without: "false",
			test:    "backup RepairRemovesRules",
		},
	)
}
