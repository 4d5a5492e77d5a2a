package console

import (
	"bytes"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"strings"
)

// The console is written as many small files and served as two. On AWS each
// request is an invocation, and a new account runs only ten at once.

// joinFiles returns the files that match, in the order of their names.
func joinFiles(files fs.FS, pattern string) ([]byte, error) {
	names, err := fs.Glob(files, pattern)
	if err != nil {
		return nil, err
	}
	var joined []byte
	for _, name := range names {
		content, err := fs.ReadFile(files, name)
		if err != nil {
			return nil, err
		}
		joined = append(joined, content...)
	}
	return joined, nil
}

// These are the only forms of import and export that the console's modules use.
var (
	importStatement = regexp.MustCompile(`\nimport (?:(\{[\w\s,]+\})|\* as (\w+)) from "(\.[\w./-]+)";`)
	exportStatement = regexp.MustCompile(`\nexport ((?:async function|function|class|const) (\w+))`)
)

// joinModules returns one module that does what main and its imports do. Each
// becomes a function that runs once, after those that it imports, and returns its exports.
func joinModules(files fs.FS, main string) ([]byte, error) {
	j := joiner{files: files, finished: map[string]bool{}}
	j.script.WriteString("const $modules = {};\n")
	err := j.add(main)
	return j.script.Bytes(), err
}

type joiner struct {
	files  fs.FS
	script bytes.Buffer
	// finished is false for a module whose imports are still being added.
	finished map[string]bool
}

func (j *joiner) add(name string) error {
	finished, begun := j.finished[name]
	if finished {
		return nil
	}
	if begun {
		return fmt.Errorf("%s imports itself, by way of other modules", name)
	}
	j.finished[name] = false
	content, err := fs.ReadFile(j.files, name)
	if err != nil {
		return err
	}

	source, imports := rewriteImports("\n"+string(content), path.Dir(name))
	source, exports := rewriteExports(source)
	if strings.Contains(source, "\nimport ") || strings.Contains(source, "\nexport ") {
		return fmt.Errorf("%s has a form of import or export that cannot be joined", name)
	}
	for _, imported := range imports {
		if err := j.add(imported); err != nil {
			return err
		}
	}
	fmt.Fprintf(&j.script, "\n$modules[%q] = (() => {%sreturn { %s };\n})();\n", name, source, exports)
	j.finished[name] = true
	return nil
}

func rewriteImports(source, folder string) (rewritten string, imports []string) {
	rewritten = importStatement.ReplaceAllStringFunc(source, func(statement string) string {
		parts := importStatement.FindStringSubmatch(statement)
		bound, imported := parts[1]+parts[2], path.Join(folder, parts[3])
		imports = append(imports, imported)
		return fmt.Sprintf("\nconst %s = $modules[%q];", bound, imported)
	})
	return rewritten, imports
}

func rewriteExports(source string) (rewritten, exports string) {
	var names []string
	for _, parts := range exportStatement.FindAllStringSubmatch(source, -1) {
		names = append(names, parts[2])
	}
	return exportStatement.ReplaceAllString(source, "\n$1"), strings.Join(names, ", ")
}
