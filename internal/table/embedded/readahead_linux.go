package embedded

import (
	"syscall"

	"go.etcd.io/bbolt"
)

// readAhead turns on what bbolt turns off for its lookups. Without it, a scan
// of a file that is not in the page cache waits for the disk once for each page.
func readAhead(tx *bbolt.Tx) {
	// It is only advice, so a refusal costs only time.
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, tx.DB().Info().Data, uintptr(tx.Size()), syscall.MADV_NORMAL)
}
