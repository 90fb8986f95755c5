package result

import (
	"path"
	"strings"
)

// Family returns the family of the instance with the ID "suite/name". The nets of
// a family are alike, so they count as one when tools are compared.
//
// A net of the Model Checking Contest has the name before "-PT-", whichever suite
// it is in. The paper's suite has its five groups. Any other net has its folder.
func Family(id string) string {
	parts := strings.Split(id, "/")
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
