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
	)
}
