package clp

import "github.com/pcover/pcover/internal/system/dynlib"

func library() dynlib.Library {
	return dynlib.Library{Name: "CLP", Variable: "PCOVER_CLP", Stem: "Clp", Versions: []string{"1"}, Package: "coinor-libclp1", Formula: "clp"}
}

// open loads CLP into this process, which is safe as long as it solves nothing.
func open() (version dynlib.Func, err error) {
	err = library().Load(map[string]*dynlib.Func{"Clp_Version": &version})
	return version, err
}

// Version returns the version of the CLP library in use, or "missing".
func Version() string {
	version, err := open()
	if err != nil {
		return "missing"
	}
	return dynlib.String(version.Call())
}
