/* Looking actions up in a table. */
#include "action/table.h"

#if BMCI_HAVE_AVX2
#include <immintrin.h>
#endif

/* Below the table the difference wraps round, so one comparison guards both ends. */
BMCI_INLINE const bmci_polynomial *cell_of(const bmci_table *table, const double *r2)
{
    const uint64_t cell = ((uint64_t)bmci_bits_of(*r2) >> table->shift) - table->first;
    return &table->cells[BMCI_MIN(cell, table->count)];
}

BMCI_INLINE double look_up_one(const bmci_table *table, const double *r2)
{
    if (*r2 >= table->cutoff2)
        return 0;
    return bmci_polynomial_at(cell_of(table, r2), bmci_table_place(table->shift, *r2));
}

BMCI_INLINE bmc_status look_up_singly(const bmci_table *table, int64_t count, const double *r2,
                                      double *restrict actions, bmc_error *error)
{
    bool missed = false;
    for (int64_t i = 0; i < count; i++) {
        actions[i] = look_up_one(table, &r2[i]);
        missed |= isnan(actions[i]);
    }
    return missed ? bmci_table_fill_misses(table, count, r2, actions, error) : BMC_OK;
}

static bmc_status look_up_portable(void *data, int64_t count, const double *r2, double *actions,
                                   bmc_error *error)
{
    return look_up_singly(data, count, r2, actions, error);
}

#if BMCI_HAVE_AVX2
#define AVX2 __attribute__((target("avx2,fma,bmi2")))

/* Terms `first` and `first` + 1 of four cells, as a line in `place`. Plain loads and a
 * transposition beat gather instructions on most processors. */
AVX2 BMCI_INLINE __m256d line_of(const double *const *cells, int first, __m256d place)
{
    const __m256d ac = _mm256_loadu2_m128d(cells[2] + first, cells[0] + first);
    const __m256d bd = _mm256_loadu2_m128d(cells[3] + first, cells[1] + first);
    return _mm256_fmadd_pd(_mm256_unpackhi_pd(ac, bd), place, _mm256_unpacklo_pd(ac, bd));
}

AVX2 BMCI_INLINE __m256d look_up_four(const bmci_table *table, const double *r2)
{
    const double *const cells[4] = {cell_of(table, r2)->terms, cell_of(table, r2 + 1)->terms,
                                    cell_of(table, r2 + 2)->terms, cell_of(table, r2 + 3)->terms};
    const __m256d squares = _mm256_loadu_pd(r2), one = _mm256_set1_pd(1);
    const __m256d trailing =
        _mm256_castsi256_pd(_mm256_set1_epi64x((INT64_C(1) << table->shift) - 1));
    const __m256d place = _mm256_sub_pd(_mm256_or_pd(_mm256_and_pd(squares, trailing), one), one);
    const __m256d square = place * place;
    const __m256d low = line_of(cells, 0, place) + square * line_of(cells, 2, place);
    const __m256d high = line_of(cells, 4, place) + square * line_of(cells, 6, place);
    return _mm256_and_pd(low + square * square * high,
                         _mm256_cmp_pd(squares, _mm256_set1_pd(table->cutoff2), _CMP_NGE_UQ));
}

/* Out of line, so that a call with one distance does not pay for the vectors' stack frame. */
AVX2 static BMCI_NOINLINE bmc_status look_up_batch(const bmci_table *shared, int64_t count,
                                                   const double *r2, double *actions,
                                                   bmc_error *error)
{
    const bmci_table table = *shared;
    /* The last four overlap the others, so that no remainder needs a loop of its own. */
    const __m256d last = look_up_four(&table, r2 + count - 4);
    __m256d missed = _mm256_cmp_pd(last, last, _CMP_UNORD_Q);
    for (int64_t i = 0; i < count - 4; i += 4) {
        const __m256d four = look_up_four(&table, r2 + i);
        missed = _mm256_or_pd(missed, _mm256_cmp_pd(four, four, _CMP_UNORD_Q));
        _mm256_storeu_pd(actions + i, four);
    }
    _mm256_storeu_pd(actions + count - 4, last);
    return _mm256_movemask_pd(missed) ? bmci_table_fill_misses(shared, count, r2, actions, error)
                                      : BMC_OK;
}

AVX2 static bmc_status look_up_avx2(void *data, int64_t count, const double *r2, double *actions,
                                    bmc_error *error)
{
    if (count >= 4)
        return look_up_batch(data, count, r2, actions, error);
    return look_up_singly(data, count, r2, actions, error);
}
#endif

bmci_table_kernel *bmci_choose_table_kernel(void)
{
#if BMCI_HAVE_AVX2
    if (bmci_use_avx2())
        return look_up_avx2;
#endif
    return look_up_portable;
}
