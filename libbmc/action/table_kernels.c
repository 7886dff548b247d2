/* Looking actions up in a table. */
#include "action/table.h"

#if BMCI_HAVE_AVX2
#include <immintrin.h>
#endif

/* Below the table the difference wraps round, so one comparison guards both ends. */
BMCI_INLINE const bmci_cubic *cell_of(const bmci_table *table, const double *r2)
{
    const uint64_t cell = ((uint64_t)bmci_bits_of(*r2) >> table->shift) - table->first;
    return &table->cells[BMCI_MIN(cell, table->count)];
}

BMCI_INLINE bool look_up_singly(const bmci_table *shared, int64_t count, const double *r2,
                                double *actions)
{
    const bmci_table table = *shared;
    bool missed = false;
    for (int64_t i = 0; i < count; i++) {
        const double action =
            bmci_cubic_at(cell_of(&table, &r2[i]), bmci_table_place(table.shift, r2[i]));
        actions[i] = r2[i] >= table.cutoff2 ? 0 : action;
        missed |= isnan(actions[i]);
    }
    return !missed;
}

static bool look_up_portable(const bmci_table *table, int64_t count, const double *r2,
                             double *actions)
{
    return look_up_singly(table, count, r2, actions);
}

#if BMCI_HAVE_AVX2
#define AVX2 __attribute__((target("avx2,fma,bmi2")))

/* Plain loads and a transposition, which beat gather instructions on most processors. */
AVX2 BMCI_INLINE __m256d look_up_four(const bmci_table *table, const double *r2)
{
    const double *a = cell_of(table, r2)->terms, *b = cell_of(table, r2 + 1)->terms;
    const double *c = cell_of(table, r2 + 2)->terms, *d = cell_of(table, r2 + 3)->terms;
    const __m256d low_ac = _mm256_loadu2_m128d(c, a), high_ac = _mm256_loadu2_m128d(c + 2, a + 2);
    const __m256d low_bd = _mm256_loadu2_m128d(d, b), high_bd = _mm256_loadu2_m128d(d + 2, b + 2);

    const __m256d squares = _mm256_loadu_pd(r2), one = _mm256_set1_pd(1);
    const __m256d trailing =
        _mm256_castsi256_pd(_mm256_set1_epi64x((INT64_C(1) << table->shift) - 1));
    const __m256d place = _mm256_sub_pd(_mm256_or_pd(_mm256_and_pd(squares, trailing), one), one);

    __m256d action = _mm256_unpackhi_pd(high_ac, high_bd);
    action = _mm256_fmadd_pd(action, place, _mm256_unpacklo_pd(high_ac, high_bd));
    action = _mm256_fmadd_pd(action, place, _mm256_unpackhi_pd(low_ac, low_bd));
    action = _mm256_fmadd_pd(action, place, _mm256_unpacklo_pd(low_ac, low_bd));
    return _mm256_and_pd(action,
                         _mm256_cmp_pd(squares, _mm256_set1_pd(table->cutoff2), _CMP_NGE_UQ));
}

AVX2 static bool look_up_avx2(const bmci_table *shared, int64_t count, const double *r2,
                              double *actions)
{
    if (count < 4)
        return look_up_singly(shared, count, r2, actions);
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
    return _mm256_movemask_pd(missed) == 0;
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
