package consistency

import (
	"testing"
	"time"

	"notegate/internal/httpapi"
	"notegate/test/support/fakedynamo"
	. "notegate/test/support/testkit"
)

func TestThrottledDeletionMakesProgressUntilARepeatFinishesIt(t *testing.T) {
	// 600 grants take 1,200 units of one partition: two seconds after its burst.
	const grants = 600
	limits := fakedynamo.Throughput{PartitionWrites: 400}
	for name, load := range map[string]func(*testing.T, *Watched, Org) (path, id string){
		"identity": func(t *testing.T, data *Watched, org Org) (string, string) {
			agent, _ := loadHolder(t, data, org, grants)
			return agent.Path(), agent.ID
		},
		"note": func(t *testing.T, data *Watched, org Org) (string, string) {
			note, _, _ := loadSharedNote(t, data, org, grants)
			return note.Path(), note.ID
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			dynamo := NewFakeDynamo(t)
			data := Watch(dynamo.Table)
			org := Serve(t, data).NewOrg(t)
			path, id := load(t, data, org)
			hurried := org.Admin
			hurried.URL = Serve(t, data, func(api *httpapi.API) { api.Deadline = time.Second }).URL
			dynamo.Set(fakedynamo.Conditions{Throughput: limits})

			hurried.Delete(path).Is(503)
			for repeats := 1; hurried.Delete(path).Status == 503; repeats++ {
				if repeats == 60 {
					t.Fatal("repeating it does not finish it")
				}
			}
			hurried.Delete(path).Is(404)
			Equal(t, "what remains", data.Remains(t, id), nil)
		})
	}
}
