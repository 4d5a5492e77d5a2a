package embedded

import (
	"encoding/binary"
	"math"
	"os"

	"go.etcd.io/bbolt"
)

// By default bbolt writes its whole list of free pages with each commit, which after a large erasure costs far more
// than the commit's own rows. So the list is written only on closing. After a crash bbolt rebuilds it from the pages
// in use, which takes a read of the whole file and loses nothing.

const (
	// freeListOffset is where each of a file's two meta pages has the number of the list's page.
	freeListOffset = 48
	noFreeList     = math.MaxUint64
)

// saveFreeList spares the next Open the rebuilding, so a failure costs only time.
func (t *Table) saveFreeList() {
	_ = t.update(func(*bbolt.Tx) error {
		t.db.NoFreelistSync = false
		return nil
	})
}

// hasFreeList reports whether the last commit saved the list. bbolt has no call that tells.
func hasFreeList(tx *bbolt.Tx) (bool, error) {
	file, err := os.Open(tx.DB().Path())
	if err != nil {
		return false, err
	}
	defer file.Close()
	metaPage := tx.ID() % 2 * tx.DB().Info().PageSize
	var listPage [8]byte
	_, err = file.ReadAt(listPage[:], int64(metaPage+freeListOffset))
	return binary.NativeEndian.Uint64(listPage[:]) != noFreeList, err
}

// checkBeforeRebuild looks at every row of a file that has no list. bbolt rebuilds it in a goroutine of its own, where
// damage would end the process.
func checkBeforeRebuild(tx *bbolt.Tx) error {
	if saved, err := hasFreeList(tx); saved || err != nil {
		return err
	}
	readAhead(tx)
	return checkKeys(tx, math.MaxInt)
}
