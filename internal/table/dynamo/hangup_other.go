//go:build !unix

package dynamo

import "net"

// hungUp cannot tell here, which only makes more writes count as perhaps landed.
func hungUp(net.Conn) bool { return false }
