/* The twin of dot-product.scm. */

#include <stdio.h>

#include "common/ramp.h"

static double dot_product(const double *a, const double *b, long size) {
  double sum = 0.0;
  for (long i = 0; i < size; i++) sum += a[i] * b[i];
  return sum;
}

int main(void) {
  long size, rounds;
  if (scanf("%ld %ld", &size, &rounds) != 2) return 1;
  double *a = make_ramp(size, 7), *b = make_ramp(size, 11), total = 0.0;
  for (long i = 0; i < rounds; i++) {
    a[i % size] = 0.5;
    total += dot_product(a, b, size);
  }
  printf("total: %ld\n", (long)total);
  return 0;
}
