package cluster

import (
	"errors"
	"fmt"
	"strings"
)

// script returns the batch script. Every word in it that comes from outside has
// been through quote.
func (a *Array) script() (string, error) {
	var b strings.Builder
	// sbatch looks for directives only above the first command.
	b.WriteString("#!/bin/sh\nset -e\n")
	fmt.Fprintf(&b, "cd %s\n", quote(a.WorkDir))
	for _, setting := range a.Env {
		fmt.Fprintf(&b, "export %s\n", quote(setting))
	}
	fmt.Fprintf(&b, "exec %s \"$SLURM_ARRAY_TASK_ID/%d\"", quoteAll(a.Before), a.Parts)
	fmt.Fprintf(&b, " -o %s\"$SLURM_ARRAY_TASK_ID%s\" %s\n", quote(a.Folder+"/"), partSuffix, quoteAll(a.After))
	if strings.ContainsRune(b.String(), 0) {
		return "", errors.New("a program's argument cannot hold a NUL byte")
	}
	return b.String(), nil
}

// quote makes s one word of sh. Between single quotes only the quote itself is
// special. The quotes are also closed and reopened after a carriage return,
// because sbatch refuses a script that has DOS line ends.
func quote(s string) string {
	return "'" + strings.NewReplacer("'", `'\''`, "\r", "\r''").Replace(s) + "'"
}

func quoteAll(words []string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = quote(word)
	}
	return strings.Join(quoted, " ")
}
