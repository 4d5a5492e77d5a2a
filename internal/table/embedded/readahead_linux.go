package embedded

import (
	"syscall"

	"go.etcd.io/bbolt"
)

// readAhead turns on what bbolt turns off for its lookups. Without it, a scan
// of a file that is not in the page cache waits for the disk once for each page.
func readAhead(tx *bbolt.Tx) {
	size := uintptr(tx.Size()) //nolint:gosec // this much is mapped
	// It is advice, so a refusal costs only time.
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, tx.DB().Info().Data, size, syscall.MADV_NORMAL)
}
