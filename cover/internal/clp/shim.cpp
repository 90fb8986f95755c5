//go:build cgo

#include "shim.h"

#include <atomic>
#include <memory>

namespace {

// The model of CLP's C interface, which starts with the C++ object.
struct Model {
  void *simplex;
};

template <typename Result, typename... Arguments>
Result call(uintptr_t function, Arguments... arguments) {
  return reinterpret_cast<Result (*)(Arguments...)>(function)(arguments...);
}

}  // namespace

struct pcover_lp {
  pcover_clp clp;
  Model *model = nullptr;
  double *ray = nullptr;
  std::atomic<bool> stop{false};

  void drop_ray() {
    if (ray) call<void>(clp.free_ray, model, ray);
    ray = nullptr;
  }

  ~pcover_lp() {
    drop_ray();
    if (model) call<void>(clp.delete_model, model);
  }
};

pcover_lp *pcover_lp_new(const pcover_clp *clp, int rows, int columns, const int *starts, const int *indexes,
                         const double *values, const double *costs, const double *lower) {
  try {
    std::unique_ptr<pcover_lp> lp(new pcover_lp);
    lp->clp = *clp;
    Model *m = lp->model = call<Model *>(clp->new_model);
    const double *none = nullptr;
    call<void>(clp->set_log_level, m, 0);
    call<void>(clp->load_problem, m, columns, rows, starts, indexes, values, none, none, costs, lower, none);
    call<void>(clp->scaling, m, 0);            // Keeps rays close to small integers.
    call<void>(clp->set_perturbation, m, 50);  // Unit costs are highly degenerate.
    return lp.release();
  } catch (...) {
    return nullptr;
  }
}

void pcover_lp_free(pcover_lp *lp) { delete lp; }

// CLP reads this limit at each pivot. Its own handler of Ctrl-C does the same.
void pcover_lp_stop(pcover_lp *lp) {
  lp->stop = true;
  call<void>(lp->clp.set_maximum_iterations, lp->model, 0);
}

pcover_solution pcover_lp_solve(pcover_lp *lp, int changes, const int *rows, const double *lower,
                                int max_iterations) {
  const pcover_solution failed = {-1, 0, nullptr, nullptr, nullptr};
  const pcover_clp &clp = lp->clp;
  Model *m = lp->model;
  try {
    lp->drop_ray();
    for (int i = 0; i < changes; i++) call<void>(clp.set_row_lower, m->simplex, rows[i], lower[i]);
    call<void>(clp.set_maximum_iterations, m, max_iterations);
    if (!lp->stop) call<int>(clp.dual_simplex, m->simplex, 0, 7);  // 7: keep the work areas and the factorization.
    if (lp->stop) return failed;
    lp->ray = call<double *>(clp.ray, m);
    return {call<int>(clp.status, m), call<int>(clp.number_iterations, m), call<double *>(clp.primal, m),
            call<double *>(clp.dual, m), lp->ray};
  } catch (...) {
    return failed;
  }
}
