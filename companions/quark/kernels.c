/* Each kernel is written once, and inlined for each instruction set and for real and complex
 * numbers. No sum depends on where its terms lie in memory. */
#include "kernels.h"

typedef double lanes __attribute__((vector_size(32), aligned(8), may_alias));
typedef int64_t lane_mask __attribute__((vector_size(32)));

enum {
    LANES = 4,
    PANEL = 4,     /* columns that are worked on together */
    MAX_DEPTH = 32 /* outer products that are added in one pass */
};

/* Macros, since a function cannot take or return these vectors without AVX. */
#define AT(pointer) (*(lanes *)(pointer))
#define SPREAD(value) ((lanes){value, value, value, value})
#define SWAPPED(v) ((lanes){(v)[1], (v)[0], (v)[3], (v)[2]})
#define SUM(v) (((v)[0] + (v)[1]) + ((v)[2] + (v)[3]))
#define ALTERNATE ((lanes){-1, 1, -1, 1})

BMCI_INLINE int64_t first_row(const bmci_block *block, int64_t column, int width)
{
    return block->triangular ? column * width / GRAIN * GRAIN : 0;
}

BMCI_INLINE void multiply_panel(const bmci_block *block, const bmci_products *products,
                                int64_t first, int count, int width, bool plain, bool adjoint)
{
    const int64_t stride = block->stride, length = block->length;
    const double *values = block->values + first * stride, *v = products->v;
    double *y = products->y;
    lanes x_re[PANEL] = {0}, x_im[PANEL] = {0}, w_re[PANEL] = {0}, w_im[PANEL] = {0};
    for (int c = 0; plain && c < count; c++) {
        x_re[c] = SPREAD(products->x[(first + c) * width]);
        if (width == 2)
            x_im[c] = products->x[(first + c) * width + 1] * ALTERNATE;
    }
    for (int64_t i = first_row(block, first, width); i < length; i += LANES) {
        lanes sum = plain ? AT(y + i) : SPREAD(0);
        const lanes other = adjoint ? AT(v + i) : SPREAD(0);
        for (int c = 0; c < count; c++) {
            const lanes entry = AT(values + c * stride + i);
            sum += entry * x_re[c];
            w_re[c] += entry * other;
            if (width == 2) {
                sum += SWAPPED(entry) * x_im[c];
                w_im[c] += SWAPPED(entry) * other;
            }
        }
        if (plain)
            AT(y + i) = sum;
    }
    for (int c = 0; adjoint && c < count; c++) {
        double *w = products->w + (first + c) * width;
        w[0] += SUM(w_re[c]);
        if (width == 2)
            w[1] += SUM(w_im[c] * ALTERNATE);
    }
}

BMCI_INLINE void multiply_panels(const bmci_block *block, const bmci_products *products, int width,
                                 bool plain, bool adjoint)
{
    /* Both products of four complex columns would not fit the registers. */
    const int count = plain && adjoint ? PANEL / width : PANEL;
    int64_t column = 0;
    for (; column + count <= block->columns; column += count)
        multiply_panel(block, products, column, count, width, plain, adjoint);
    for (; column < block->columns; column++)
        multiply_panel(block, products, column, 1, width, plain, adjoint);
}

BMCI_INLINE void multiply(const bmci_block *block, const bmci_products *products, int width)
{
    if (products->x && products->v)
        multiply_panels(block, products, width, true, true);
    else if (products->x)
        multiply_panels(block, products, width, true, false);
    else if (products->v)
        multiply_panels(block, products, width, false, true);
}

/* Adds to GRAIN rows of PANEL columns. `factors` has a row of PANEL numbers for each vector. */
BMCI_INLINE void add_tile(double *values, int64_t stride, const bmci_outer_sum *sum, int64_t row,
                          const double *factors, int width)
{
    lanes tile[PANEL][2];
    for (int64_t c = 0; c < PANEL; c++)
        for (int64_t half = 0; half < 2; half++)
            tile[c][half] = AT(values + c * stride + half * LANES);
    for (int64_t k = 0; k < sum->count; k++) {
        const double *vector = sum->left + k * sum->stride + row;
        lanes left[2] = {AT(vector), AT(vector + LANES)};
        for (int part = 0; part < width; part++) {
            for (int64_t half = 0; part == 1 && half < 2; half++)
                left[half] = SWAPPED(left[half]) * -ALTERNATE;
            for (int64_t c = 0; c < PANEL; c++)
                for (int64_t half = 0; half < 2; half++)
                    tile[c][half] += left[half] * factors[(k * PANEL + c) * width + part];
        }
    }
    for (int64_t c = 0; c < PANEL; c++)
        for (int64_t half = 0; half < 2; half++)
            AT(values + c * stride + half * LANES) = tile[c][half];
}

BMCI_INLINE void add_panel(const bmci_block *block, const bmci_outer_sum *sum, int64_t first,
                           int width)
{
    const int64_t stride = block->stride, length = block->length;
    const int64_t start = first_row(block, first, width);
    double factors[MAX_DEPTH * PANEL * 2], *values = block->values + first * stride;
    for (int64_t k = 0; k < sum->count; k++)
        for (int64_t part = 0; part < width; part++)
            AT(factors + (k * width + part) * LANES) =
                sum->weights[k] * AT(sum->right + k * sum->stride + first * width + part * LANES);
    for (int64_t row = start; row < length; row += GRAIN)
        add_tile(values + row, stride, sum, row, factors, width);
    for (int64_t c = 0; block->triangular && c < PANEL; c++)
        memset(values + c * stride + start, 0, ((first + c + 1) * width - start) * sizeof(double));
}

BMCI_INLINE void add(const bmci_block *block, const bmci_outer_sum *sum, int width)
{
    for (int64_t done = 0; done < sum->count; done += MAX_DEPTH) {
        const bmci_outer_sum part = {sum->left + done * sum->stride,
                                     sum->right + done * sum->stride, sum->stride,
                                     sum->weights + done, BMCI_MIN(sum->count - done, MAX_DEPTH)};
        for (int64_t column = 0; column < block->columns; column += PANEL)
            add_panel(block, &part, column, width);
    }
}

BMCI_INLINE double dot(int64_t length, const double *x, const double *y)
{
    lanes even = {0}, odd = {0};
    for (int64_t i = 0; i < length; i += GRAIN) {
        even += AT(x + i) * AT(y + i);
        odd += AT(x + i + LANES) * AT(y + i + LANES);
    }
    return SUM(even + odd);
}

BMCI_INLINE void filter(int64_t length, double scale, const double *x, const double *mask,
                        double *y)
{
    for (int64_t i = 0; i < length; i += LANES)
        AT(y + i) = scale * AT(mask + i) * AT(x + i);
}

BMCI_INLINE void separate(int64_t count, const bmc_particle *const *from,
                          const bmc_particle *const *to, const double *sides, double *separations)
{
    const lanes whole = AT(sides), half = whole / 2;
    for (int64_t i = 0; i < count; i++) {
        const lanes gap = AT(to[i]->position) - AT(from[i]->position);
        AT(separations + i * LANES) = gap - (lanes)((lane_mask)(gap > half) & (lane_mask)whole) +
                                      (lanes)((lane_mask)(gap < -half) & (lane_mask)whole);
    }
}

/* NOLINTBEGIN(bugprone-macro-parentheses): the parameter is an attribute. */
#define DEFINE_KERNELS(name, target)                                                               \
    target static void name##_multiply_real(const bmci_block *block, const bmci_products *with)    \
    {                                                                                              \
        multiply(block, with, 1);                                                                  \
    }                                                                                              \
    target static void name##_multiply_complex(const bmci_block *block, const bmci_products *with) \
    {                                                                                              \
        multiply(block, with, 2);                                                                  \
    }                                                                                              \
    target static void name##_add_real(const bmci_block *block, const bmci_outer_sum *sum)         \
    {                                                                                              \
        add(block, sum, 1);                                                                        \
    }                                                                                              \
    target static void name##_add_complex(const bmci_block *block, const bmci_outer_sum *sum)      \
    {                                                                                              \
        add(block, sum, 2);                                                                        \
    }                                                                                              \
    target static double name##_dot(int64_t length, const double *x, const double *y)              \
    {                                                                                              \
        return dot(length, x, y);                                                                  \
    }                                                                                              \
    target static void name##_filter(int64_t length, double scale, const double *x,                \
                                     const double *mask, double *y)                                \
    {                                                                                              \
        filter(length, scale, x, mask, y);                                                         \
    }                                                                                              \
    target static void name##_separate(int64_t count, const bmc_particle *const *from,             \
                                       const bmc_particle *const *to, const double *sides,         \
                                       double *separations)                                        \
    {                                                                                              \
        separate(count, from, to, sides, separations);                                             \
    }                                                                                              \
    static bmci_kernels name##_kernels(bool is_complex)                                            \
    {                                                                                              \
        return (bmci_kernels){is_complex ? 2 : 1,                                                  \
                              is_complex ? name##_multiply_complex : name##_multiply_real,         \
                              is_complex ? name##_add_complex : name##_add_real,                   \
                              name##_dot,                                                          \
                              name##_filter,                                                       \
                              name##_separate};                                                    \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

DEFINE_KERNELS(portable, )
#if BMCI_HAVE_AVX2
DEFINE_KERNELS(avx2, __attribute__((target("avx2,fma"))))
#endif

bmci_kernels bmci_quark_kernels(bool is_complex)
{
#if BMCI_HAVE_AVX2
    if (strcmp(bmc_kernel(), "avx2") == 0)
        return avx2_kernels(is_complex);
#endif
    return portable_kernels(is_complex);
}
