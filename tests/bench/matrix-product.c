/* The twin of matrix-product.scm. */

#include <stdio.h>

#include "common/ramp.h"

static void multiply(double *product, const double *a, const double *b, long size) {
  for (long i = 0; i < size; i++)
    for (long j = 0; j < size; j++) {
      double sum = 0.0;
      for (long k = 0; k < size; k++) sum += a[i * size + k] * b[k * size + j];
      product[i * size + j] = sum;
    }
}

int main(void) {
  long size, rounds;
  if (scanf("%ld %ld", &size, &rounds) != 2) return 1;
  long cells = size * size;
  double *a = make_ramp(cells, 7), *b = make_ramp(cells, 11), *product = make_ramp(cells, 1);
  double total = 0.0;
  for (long i = 0; i < rounds; i++) {
    a[i % cells] = 0.5;
    multiply(product, a, b, size);
    total += product[i % cells];
  }
  printf("total: %ld\n", (long)(total * 1e6));
  return 0;
}
