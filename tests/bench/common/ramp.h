/* The data of the f64vector benchmarks. ramp.scm is the same in Scheme. */

#include <stdlib.h>

static double *make_ramp(long size, long period) {
  double *ramp = malloc(size * sizeof *ramp);
  if (!ramp) abort();
  for (long i = 0; i < size; i++) ramp[i] = (double)(i % period) / period;
  return ramp;
}
