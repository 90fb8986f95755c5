package clp

import (
	"sync"

	"github.com/pcover/pcover/internal/system/dynlib"
)

// api holds the functions of CLP that are used. It is pcover_clp in shim.h.
type api struct {
	version, newModel, deleteModel, setLogLevel, loadProblem, scaling, setPerturbation dynlib.Func
	setMaximumIterations, numberIterations, status, primal, dual, ray, freeRay         dynlib.Func
	setRowLower, setColumnUpper, dualSimplex                                           dynlib.Func
}

var load = sync.OnceValues(func() (*api, error) { //nolint:gochecknoglobals // A process loads CLP once.
	a := &api{}
	library := dynlib.Library{Name: "CLP", Variable: "PCOVER_CLP", Stem: "Clp", Versions: []string{"1"}, Package: "coinor-libclp1", Formula: "clp"}
	return a, library.Load(map[string]*dynlib.Func{
		"Clp_Version": &a.version, "Clp_newModel": &a.newModel, "Clp_deleteModel": &a.deleteModel,
		"Clp_setLogLevel": &a.setLogLevel, "Clp_loadProblem": &a.loadProblem, "Clp_scaling": &a.scaling,
		"Clp_setPerturbation": &a.setPerturbation, "Clp_setMaximumIterations": &a.setMaximumIterations,
		"Clp_numberIterations": &a.numberIterations, "Clp_status": &a.status, "Clp_primalColumnSolution": &a.primal,
		"Clp_dualRowSolution": &a.dual, "Clp_infeasibilityRay": &a.ray, "Clp_freeRay": &a.freeRay,
		// The C interface cannot keep the factorization between solves, which is most
		// of the gain of a warm start. These are methods of ClpSimplex.
		"_ZN10ClpSimplex11setRowLowerEid": &a.setRowLower, "_ZN10ClpSimplex14setColumnUpperEid": &a.setColumnUpper,
		"_ZN10ClpSimplex4dualEii": &a.dualSimplex,
	})
})

// Version returns the version of the CLP library in use, or "missing".
func Version() string {
	a, err := load()
	if err != nil {
		return "missing"
	}
	return dynlib.String(a.version.Call())
}
