/* What the tests of (hoist foreign) call. */
#include <errno.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#define SAME(name, type) type name(type x) { return x; }
SAME(same_i8, int8_t) SAME(same_u8, uint8_t) SAME(same_i16, int16_t) SAME(same_u16, uint16_t)
SAME(same_i32, int32_t) SAME(same_u32, uint32_t) SAME(same_i64, int64_t) SAME(same_u64, uint64_t)
SAME(same_float, float) SAME(same_double, double) SAME(same_pointer, void *)

#define MANY int8_t a, double b, long c, float d, short e, double f, unsigned g, double h, long i, \
    double j, long k, double l, int8_t m, float n, long o, double p, int q, float r, long s, double t

/* More of each kind than either target has registers for. */
double weigh(MANY) {
    return a + 2 * b + 3 * c + 4 * d + 5 * e + 6 * f + 7 * g + 8 * h + 9 * i + 10 * j + 11 * k + 12 * l
        + 13 * m + 14 * n + 15 * o + 16 * p + 17 * q + 18 * r + 19 * s + 20 * t;
}

double call_with_many(double (*back)(MANY)) {
    return back(-1, 2, 3, 4, -5, 6, 7, 8, 9, 10, 11, 12, -13, 14, 15, 16, -17, 18, 19, 20);
}

double add_doubles(int count, ...) {
    va_list more;
    double sum = 0;
    va_start(more, count);
    while (count--) sum += va_arg(more, double);
    va_end(more);
    return sum;
}

int fail_with(int code) { errno = code; return -1; }
void *address_of_same(void) { return (void *)same_i32; }
long call_long(long (*back)(long), long x) { return back(x) + 1; }
float call_float(float (*back)(float), float x) { return back(x) * 2; }
int call_with_text(int (*back)(const char *, char)) { return back("grüß", 'x'); }
void call_void(void (*back)(void)) { back(); }
long stack_position(void) { return (long)__builtin_frame_address(0); }

/* Writes before and after the callback, so both must reach one place. */
void fill_around(uint8_t *bytes, const char *text, void (*back)(void)) {
    bytes[0] = text[0];
    back();
    bytes[1] = text[1];
}

struct point { char tag; double x; };
struct shape { short sides; struct point centre; uint8_t name[3]; int colour; const char *label; };

void describe(struct shape *shape) {
    *shape = (struct shape){4, {'c', 1.5}, {1, 2, 3}, -7, "square"};
}

int colour_of(struct shape *shape) { return shape->colour; }
size_t size_of_shape(void) { return sizeof(struct shape); }

/* Keeps six values across a callback, in the registers that a callee must preserve. */
__attribute__((optimize("O2"))) long keep_six(long (*back)(long)) {
    long a = back(1), b = back(2), c = back(3), d = back(4), e = back(5), f = back(6);
    return a + 10 * b + 100 * c + 1000 * d + 10000 * e + 100000 * f + back(0);
}
