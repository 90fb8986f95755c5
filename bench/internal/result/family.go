package result

import (
	"fmt"
	"path"
	"strings"
)

// Family returns the family of the instance with the ID "suite/name". The nets of
// a family are alike, so they count as one when tools are compared.
//
// A net of the Model Checking Contest has the name before "-PT-", whichever suite
// it is in. The paper's suite has its five groups. Any other net has its folder.
// A drawn target has the family of the instance that its net is from.
func Family(id string) string {
	parts := strings.Split(id, "/")
	if isDrawn(id) && len(parts) > 2 {
		parts = parts[1:]
		id = strings.Join(parts, "/")
	}
	for _, part := range parts {
		if model, _, found := strings.Cut(part, "-PT-"); found && model != "" {
			return model
		}
	}
	if parts[0] == "paper" && len(parts) > 2 {
		return parts[0] + "/" + parts[1]
	}
	folder, file := path.Dir(id), path.Base(id)
	// Such a file takes its name from its folder, which holds no other net.
	stem, _, _ := strings.Cut(file, ".")
	if (stem == "main" || stem == "model") && len(parts) > 2 {
		return path.Dir(folder)
	}
	return folder
}

// DrawnName returns the name of the nth target that is drawn for the net of an instance. It
// starts with the ID of that instance, from which Family finds the way back.
func DrawnName(id string, n int) string {
	return fmt.Sprintf("%s.drawn%d.spec", strings.TrimSuffix(id, ".spec"), n)
}

func isDrawn(id string) bool {
	numbered := strings.TrimSuffix(id, ".spec")
	return strings.HasSuffix(strings.TrimRight(numbered, "0123456789"), ".drawn")
}
