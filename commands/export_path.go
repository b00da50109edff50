package commands

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"sigma/areas"
)

// exportPaths gives each input a relative path of its own. The rules are those
// of the strictest system, so that the folder can be copied to any other.
func (c *call) exportPaths(names []areas.Name, inputs []*input) []string {
	shared := sharedParts(names)
	taken := map[string]bool{}
	stems, extensions := make([]string, len(inputs)), make([]string, len(inputs))
	for i, in := range inputs {
		parts, extension := exportParts(names, in, shared)
		for j, part := range parts {
			if parts[j] = safePart(part); j < len(parts)-1 {
				taken[pathKey(filepath.Join(parts[:j+1]...))] = true
			}
		}
		stems[i] = filepath.Join(parts...)
		extensions[i] = "." + safePart(cmp.Or(strings.TrimPrefix(extension, "."), "txt"))
	}
	paths := make([]string, len(inputs))
	for i, in := range inputs {
		wanted := stems[i] + extensions[i]
		path := wanted
		for n := 2; taken[pathKey(path)]; n++ {
			path = fmt.Sprintf("%s~%d%s", stems[i], n, extensions[i])
		}
		if path != wanted {
			c.warnings = append(c.warnings, fmt.Sprintf("%s: warning: written as %s, since %s is taken", in.Name, path, wanted))
		}
		paths[i], taken[pathKey(path)] = path, true
	}
	return paths
}

// pathKey is equal for paths that some file system takes for the same.
func pathKey(path string) string { return norm.NFC.String(strings.ToUpper(strings.ToLower(path))) }

// sharedParts counts the leading parts that all the stored names spell out, so
// that EXPORT P.* undoes IMPORT --as P.
func sharedParts(names []areas.Name) int {
	var shared []string
	first := true
	for _, name := range names {
		if name.Kind != areas.Memo && name.Kind != areas.Shared {
			continue
		}
		literal := name.Path
		if wild := strings.IndexAny(literal, "*?"); wild >= 0 {
			literal = literal[:wild]
		}
		parts := strings.Split(literal, ".")
		if parts = parts[:len(parts)-1]; first {
			shared, first = parts, false
		}
		n := 0
		for n < min(len(shared), len(parts)) && strings.EqualFold(shared[n], parts[n]) {
			n++
		}
		shared = shared[:n]
	}
	return len(shared)
}

// exportParts returns the folders and the name of an input, and its extension.
func exportParts(names []areas.Name, in *input, shared int) (parts []string, extension string) {
	switch name := in.file.Name(); name.Kind {
	case areas.Memo, areas.Shared:
		parts = strings.Split(name.Path, ".")
		parts, extension = parts[min(shared, len(parts)-1):], in.file.Extension()
	case areas.External:
		path := filepath.Base(name.Path)
		for _, folder := range names {
			below, err := filepath.Rel(folder.Path, name.Path)
			if in.file.InFolder() && folder.Path != "" && err == nil && below != "." && filepath.IsLocal(below) {
				path = below
				break
			}
		}
		extension = filepath.Ext(path)
		parts = strings.Split(strings.TrimSuffix(path, extension), string(filepath.Separator))
	case areas.Terminal, areas.Standard:
		parts = []string{"input"}
	default:
		parts, extension = []string{name.String()}, in.file.Extension()
	}
	if in.isReadingText() {
		extension = ".txt"
	}
	return parts, extension
}

// safePart makes one element of a path, with %XX for what cannot stand there.
func safePart(part string) string {
	const longest = 200 // of 255 bytes, with room for a number and an extension
	var out strings.Builder
	for i, r := range part {
		if out.Len() >= longest {
			out.WriteByte('~')
			break
		}
		droppedByWindows := i == len(part)-1 && (r == '.' || r == ' ')
		if r < ' ' || strings.ContainsRune(`<>:"/\|?*`, r) || droppedByWindows || i == 0 && isDeviceName(part) {
			fmt.Fprintf(&out, "%%%02X", r)
		} else {
			out.WriteRune(r)
		}
	}
	return cmp.Or(out.String(), "_")
}

// isDeviceName reports whether Windows reserves the name, whatever its extension.
func isDeviceName(part string) bool {
	stem, _, _ := strings.Cut(part, ".")
	stem = strings.ToUpper(strings.TrimRight(stem, " "))
	if strings.HasPrefix(stem, "COM") || strings.HasPrefix(stem, "LPT") {
		return utf8.RuneCountInString(stem) == 4 && strings.ContainsAny(stem[3:], "0123456789¹²³")
	}
	return slices.Contains([]string{"CON", "PRN", "AUX", "NUL", "CONIN$", "CONOUT$"}, stem)
}
