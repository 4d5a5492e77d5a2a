package fakedynamo

import "time"

// Throughput limits the units that are served in a second. Zero is no limit.
type Throughput struct {
	PartitionReads, PartitionWrites int
	TableReads, TableWrites         int
}

// NewOnDemandTable has the limits that AWS documents for one.
var NewOnDemandTable = Throughput{PartitionReads: 3000, PartitionWrites: 1000, TableReads: 12_000, TableWrites: 4000}

// allowance names the reads or the writes of a partition, or with no pk those of a table.
type allowance struct {
	table  *table
	pk     string
	writes bool
}

// limiter gives each allowance one second's burst, and lets a last call overdraw it.
// Each value of pk counts as a partition of its own, which is DynamoDB at its best.
type limiter struct {
	Throughput
	// paidUntil is when each allowance will have earned what it has spent.
	paidUntil map[allowance]time.Time
}

// ratesFor returns the units a second of each allowance that an item draws on.
func (l limiter) ratesFor(key itemKey, writes bool) map[allowance]int {
	ofPartition, ofTable := l.PartitionReads, l.TableReads
	if writes {
		ofPartition, ofTable = l.PartitionWrites, l.TableWrites
	}
	return map[allowance]int{
		{table: key.table, pk: key.pk, writes: writes}: ofPartition,
		{table: key.table, writes: writes}:             ofTable,
	}
}

func (l limiter) exhausted(key itemKey, writes bool) bool {
	if l.Throughput == (Throughput{}) {
		return false
	}
	for drawn := range l.ratesFor(key, writes) {
		if time.Until(l.paidUntil[drawn]) > time.Second {
			return true
		}
	}
	return false
}

func (l limiter) spend(key itemKey, writes bool, units int) {
	if l.Throughput == (Throughput{}) {
		return
	}
	for drawn, rate := range l.ratesFor(key, writes) {
		if rate > 0 {
			owed := max(time.Until(l.paidUntil[drawn]), 0)
			l.paidUntil[drawn] = time.Now().Add(owed + time.Duration(units)*time.Second/time.Duration(rate))
		}
	}
}

// admitRead charges for a read, unless it is throttled.
func (c *Call) admitRead(key itemKey, bytes int) bool {
	if c.limiter.exhausted(key, false) {
		return false
	}
	cost := units(bytes, readUnitBytes)
	c.limiter.spend(key, false, cost)
	c.ReadUnits += cost
	return true
}
