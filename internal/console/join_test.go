package console

import (
	"strings"
	"testing"
	"testing/fstest"
)

func modules(sources map[string]string) fstest.MapFS {
	files := fstest.MapFS{}
	for name, source := range sources {
		files[name] = &fstest.MapFile{Data: []byte(source)}
	}
	return files
}

func TestEachModuleRunsOnceAfterItsImports(t *testing.T) {
	joined, err := joinModules(modules(map[string]string{
		"main.js":   "import * as b from \"./sub/b.js\";\nimport {\n  one,\n} from \"./a.js\";\nb.show(one);\n",
		"a.js":      "export const one = 1;\nexport class Two {}\n",
		"sub/b.js":  "import { Two } from \"../a.js\";\nexport async function show() {}\n",
		"unused.js": "throw 1;\n",
	}), "main.js")
	want := `const $modules = {};

$modules["a.js"] = (() => {
const one = 1;
class Two {}
return { one, Two };
})();

$modules["sub/b.js"] = (() => {
const { Two } = $modules["a.js"];
async function show() {}
return { show };
})();

$modules["main.js"] = (() => {
const b = $modules["sub/b.js"];
const {
  one,
} = $modules["a.js"];
b.show(one);
return {  };
})();
`
	if err != nil || string(joined) != want {
		t.Fatalf("got %v and\n%s", err, joined)
	}
}

func TestWhatCannotBeJoinedIsRefused(t *testing.T) {
	for source, want := range map[string]string{
		`import { a } from "./main.js";`:   "imports itself",
		`import { a } from "./absent.js";`: "absent.js",
		`import { a } from "a-package";`:   "cannot be joined",
		`import a from "./a.js";`:          "cannot be joined",
		`export default 1;`:                "cannot be joined",
		`export let changing = 1;`:         "cannot be joined",
	} {
		_, err := joinModules(modules(map[string]string{"main.js": source}), "main.js")
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", source, err, want)
		}
	}
}
