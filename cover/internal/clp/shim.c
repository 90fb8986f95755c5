#include "shim.h"

#include <float.h>
#include <stdatomic.h>
#include <stdlib.h>

// A model of CLP's C interface starts with the address of the C++ object.
typedef struct {
  void *simplex;
} model;

struct pcover_lp {
  pcover_clp clp;
  model *model;
  double *ray;
  atomic_bool stop;
};

static void set(uintptr_t function, model *m, int value) { ((void (*)(model *, int))function)(m, value); }

static int get(uintptr_t function, model *m) { return ((int (*)(model *))function)(m); }

static double *values_of(uintptr_t function, model *m) { return ((double *(*)(model *))function)(m); }

static void drop_ray(pcover_lp *lp) {
  if (lp->ray) ((void (*)(model *, double *))lp->clp.free_ray)(lp->model, lp->ray);
  lp->ray = NULL;
}

pcover_lp *pcover_lp_new(const pcover_clp *clp, int rows, int columns, const int *starts, const int *indexes,
                         const double *values, const double *costs, const double *lower) {
  typedef const double *vector;
  pcover_lp *lp = calloc(1, sizeof *lp);
  if (!lp) return NULL;
  lp->clp = *clp;
  model *m = lp->model = ((model * (*)(void)) clp->new_model)();
  set(clp->set_log_level, m, 0);
  ((void (*)(model *, int, int, const int *, const int *, vector, vector, vector, vector, vector, vector))clp->load_problem)(
      m, columns, rows, starts, indexes, values, NULL, NULL, costs, lower, NULL);
  set(clp->scaling, m, 0);            // Keeps rays close to small integers.
  set(clp->set_perturbation, m, 50);  // Unit costs are highly degenerate.
  return lp;
}

void pcover_lp_free(pcover_lp *lp) {
  drop_ray(lp);
  ((void (*)(model *))lp->clp.delete_model)(lp->model);
  free(lp);
}

// CLP reads this limit at each pivot. Its own handler of Ctrl-C does the same.
void pcover_lp_stop(pcover_lp *lp) {
  lp->stop = 1;
  set(lp->clp.set_maximum_iterations, lp->model, 0);
}

void pcover_lp_allow(pcover_lp *lp, int column, int allowed) {
  ((void (*)(void *, int, double))lp->clp.set_column_upper)(lp->model->simplex, column, allowed ? DBL_MAX : 0);
}

pcover_solution pcover_lp_solve(pcover_lp *lp, int changes, const int *rows, const double *lower,
                                int max_iterations) {
  const pcover_clp *clp = &lp->clp;
  model *m = lp->model;
  drop_ray(lp);
  for (int i = 0; i < changes; i++) ((void (*)(void *, int, double))clp->set_row_lower)(m->simplex, rows[i], lower[i]);
  set(clp->set_maximum_iterations, m, max_iterations);
  // 7: keep the work areas and the factorization.
  if (!lp->stop) ((int (*)(void *, int, int))clp->dual_simplex)(m->simplex, 0, 7);
  if (lp->stop) return (pcover_solution){.status = -1};
  lp->ray = values_of(clp->ray, m);
  return (pcover_solution){get(clp->status, m), get(clp->number_iterations, m), values_of(clp->primal, m),
                           values_of(clp->dual, m), lp->ray};
}
