//go:build !linux

package embedded

import "go.etcd.io/bbolt"

func readAhead(*bbolt.Tx) {}
