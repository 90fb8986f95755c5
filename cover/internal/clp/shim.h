// A C face on ClpSimplex. CLP's own C interface cannot keep the factorization
// between solves, which is most of the gain of a warm start.
#ifndef PCOVER_CLP_SHIM_H
#define PCOVER_CLP_SHIM_H

#ifdef __cplusplus
extern "C" {
#endif

typedef struct pcover_lp pcover_lp;

enum { PCOVER_OPTIMAL, PCOVER_INFEASIBLE, PCOVER_UNFINISHED, PCOVER_FAILED };

typedef struct {
  int status;
  int iterations;
  // These point into the solver, and are valid until the next solve.
  const double *primal, *dual, *ray;
} pcover_solution;

const char *pcover_clp_version(void);
pcover_lp *pcover_lp_new(int rows, int columns, const int *starts, const int *indexes,
                         const double *values, const double *costs, const double *lower);
void pcover_lp_free(pcover_lp *lp);
void pcover_lp_stop(pcover_lp *lp);
pcover_solution pcover_lp_solve(pcover_lp *lp, int changes, const int *rows, const double *lower,
                                int max_iterations);

#ifdef __cplusplus
}
#endif
#endif
