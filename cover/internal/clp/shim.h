// Whole solves of CLP, as one call each.
#ifndef PCOVER_CLP_SHIM_H
#define PCOVER_CLP_SHIM_H

#include <stdint.h>

// The addresses of CLP's functions, in the order of the type api in api.go.
typedef struct {
  uintptr_t version, new_model, delete_model, set_log_level, load_problem, scaling, set_perturbation;
  uintptr_t set_maximum_iterations, number_iterations, status, primal, dual, ray, free_ray;
  uintptr_t set_row_lower, set_column_upper, dual_simplex;
} pcover_clp;

typedef struct pcover_lp pcover_lp;

typedef struct {
  int status;  // CLP's, or -1
  int iterations;
  // These point into the solver, and are valid until the next solve.
  const double *primal, *dual, *ray;
} pcover_solution;

pcover_lp *pcover_lp_new(const pcover_clp *clp, int rows, int columns, const int *starts, const int *indexes,
                         const double *values, const double *costs, const double *lower);
void pcover_lp_free(pcover_lp *lp);
void pcover_lp_stop(pcover_lp *lp);
void pcover_lp_allow(pcover_lp *lp, int column, int allowed);
pcover_solution pcover_lp_solve(pcover_lp *lp, int changes, const int *rows, const double *lower,
                                int max_iterations);

#endif
