#include "shim.h"

#include <atomic>
#include <memory>

#include <coin/ClpConfig.h>
#include <coin/ClpEventHandler.hpp>
#include <coin/ClpSimplex.hpp>

namespace {

// Ends a solve at its next pivot once the flag is set.
class Stopper : public ClpEventHandler {
 public:
  explicit Stopper(const std::atomic<bool> *stop) : stop_(stop) {}
  int event(Event which) override { return which == endOfIteration && *stop_ ? 0 : -1; }
  ClpEventHandler *clone() const override { return new Stopper(*this); }

 private:
  const std::atomic<bool> *stop_;
};

}  // namespace

struct pcover_lp {
  std::atomic<bool> stop{false};
  ClpSimplex model;
};

const char *pcover_clp_version(void) { return CLP_VERSION; }

pcover_lp *pcover_lp_new(int rows, int columns, const int *starts, const int *indexes,
                         const double *values, const double *costs, const double *lower) {
  try {
    std::unique_ptr<pcover_lp> lp(new pcover_lp);
    lp->model.setLogLevel(0);
    lp->model.loadProblem(columns, rows, starts, indexes, values, nullptr, nullptr, costs, lower, nullptr);
    lp->model.scaling(0);  // Keeps rays close to small integers.
    lp->model.setPerturbation(50);  // Unit costs are highly degenerate.
    Stopper stopper(&lp->stop);
    lp->model.passInEventHandler(&stopper);
    return lp.release();
  } catch (...) {
    return nullptr;
  }
}

void pcover_lp_free(pcover_lp *lp) { delete lp; }

void pcover_lp_stop(pcover_lp *lp) { lp->stop = true; }

pcover_solution pcover_lp_solve(pcover_lp *lp, int changes, const int *rows, const double *lower,
                                int max_iterations) {
  pcover_solution s = {PCOVER_FAILED, 0, nullptr, nullptr, nullptr};
  try {
    ClpSimplex &m = lp->model;
    for (int i = 0; i < changes; i++) m.setRowLower(rows[i], lower[i]);
    m.setMaximumIterations(max_iterations);
    m.dual(0, 7);  // 7: keep the work areas and the factorization.
    s.iterations = m.numberIterations();
    s.primal = m.primalColumnSolution();
    s.dual = m.dualRowSolution();
    s.ray = m.internalRay();
    if (m.status() == 0) s.status = PCOVER_OPTIMAL;
    if (m.status() == 1) s.status = PCOVER_INFEASIBLE;
    if (m.status() == 3) s.status = PCOVER_UNFINISHED;
  } catch (...) {
    s.status = PCOVER_FAILED;
  }
  return s;
}
