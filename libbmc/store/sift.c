/* The kernels that find the entries of dense bins that are in range. */
#include "store/search.h"

#if BMCI_HAVE_AVX2
#include <immintrin.h>
#endif

BMCI_INLINE void sift_portable(int32_t dimension, const bmci_box *box, const double *position,
                               double reach2, const bmci_bin *const *bins, int32_t count,
                               bmci_hits *hits)
{
    const bmci_box own = *box;
    double *restrict r2 = hits->r2;
    int32_t *restrict slots = hits->slot;
    int32_t found = hits->count;
    for (int32_t i = 0; i < count; i++)
        for (int32_t first = 0; first < bins[i]->count; first += BMCI_LANES) {
            const double *block = bmci_bin_entry(bins[i], dimension, first);
            const int32_t *block_slots = bmci_bin_slot(bins[i], dimension, first);
            for (int32_t lane = 0; lane < BMCI_LANES; lane++) {
                double other[BMC_MAX_DIMENSION];
                for (int32_t axis = 0; axis < dimension; axis++)
                    other[axis] = block[BMCI_LANES * axis + lane];
                r2[found] = bmci_distance2(&own, dimension, position, other);
                slots[found] = block_slots[lane];
                found += r2[found] < reach2;
            }
        }
    hits->count = found;
}

#if BMCI_HAVE_AVX2
#define AVX2 __attribute__((target("avx2,popcnt")))

/* For each mask of lanes, the order that packs those lanes to the front: of slots, and of the
 * halves of doubles. */
#define PACKINGS(ROW)                                                                              \
    ROW(0, 0, 0, 0), ROW(0, 0, 0, 0), ROW(1, 0, 0, 0), ROW(0, 1, 0, 0), ROW(2, 0, 0, 0),           \
        ROW(0, 2, 0, 0), ROW(1, 2, 0, 0), ROW(0, 1, 2, 0), ROW(3, 0, 0, 0), ROW(0, 3, 0, 0),       \
        ROW(1, 3, 0, 0), ROW(0, 1, 3, 0), ROW(2, 3, 0, 0), ROW(0, 2, 3, 0), ROW(1, 2, 3, 0),       \
        ROW(0, 1, 2, 3)
#define WHOLES(a, b, c, d)                                                                         \
    {                                                                                              \
        a, b, c, d                                                                                 \
    }
#define HALF_PAIR(lane) 2 * (lane), 2 * (lane) + 1
#define HALVES(a, b, c, d)                                                                         \
    {                                                                                              \
        HALF_PAIR(a), HALF_PAIR(b), HALF_PAIR(c), HALF_PAIR(d)                                     \
    }
static const _Alignas(32) int32_t pack_slots[16][4] = {PACKINGS(WHOLES)};
static const _Alignas(32) int32_t pack_doubles[16][8] = {PACKINGS(HALVES)};

AVX2 BMCI_INLINE __m256d block_distance2(int32_t dimension, const double *block,
                                         const __m256d *centre, const __m256d *side)
{
    __m256d r2 = _mm256_setzero_pd();
    for (int64_t axis = 0; axis < dimension; axis++) {
        const __m256d difference = _mm256_load_pd(block + BMCI_LANES * axis) - centre[axis];
        const __m256d direct = _mm256_andnot_pd(_mm256_set1_pd(-0.0), difference);
        const __m256d nearest = _mm256_min_pd(direct, side[axis] - direct);
        r2 = axis ? r2 + nearest * nearest : nearest * nearest;
    }
    return r2;
}

AVX2 BMCI_INLINE void sift_avx2(int32_t dimension, const bmci_box *box, const double *position,
                                double reach2, const bmci_bin *const *bins, int32_t count,
                                bmci_hits *hits)
{
    __m256d centre[BMC_MAX_DIMENSION], side[BMC_MAX_DIMENSION];
    for (int32_t axis = 0; axis < dimension; axis++) {
        centre[axis] = _mm256_set1_pd(position[axis]);
        side[axis] = _mm256_set1_pd(box->side[axis]);
    }
    float *r2 = (float *)hits->r2;
    float *slots = (float *)hits->slot;
    int64_t found = hits->count;
    for (int32_t i = 0; i < count; i++) {
        const double *block = bins[i]->blocks;
        for (int32_t left = bins[i]->count; left > 0; left -= BMCI_LANES) {
            const __m256d distance2 = block_distance2(dimension, block, centre, side);
            const unsigned near = (unsigned)_mm256_movemask_pd(
                _mm256_cmp_pd(distance2, _mm256_set1_pd(reach2), _CMP_LT_OQ));
            block += bmci_block_size(dimension);
            _mm256_storeu_ps(r2 + 2 * found,
                             _mm256_permutevar8x32_ps(_mm256_castpd_ps(distance2),
                                                      *(const __m256i *)pack_doubles[near]));
            _mm_storeu_ps(slots + found,
                          _mm_permutevar_ps(_mm_load_ps((const float *)(block - BMCI_LANES)),
                                            *(const __m128i *)pack_slots[near]));
            found += __builtin_popcount(near);
        }
    }
    hits->count = (int32_t)found;
}
#endif

#define KERNEL(kernel, dimension)                                                                  \
    static void kernel##_##dimension(const bmci_box *box, const double *position, double reach2,   \
                                     const bmci_bin *const *bins, int32_t count, bmci_hits *hits)  \
    {                                                                                              \
        kernel(dimension, box, position, reach2, bins, count, hits);                               \
    }

KERNEL(sift_portable, 1)
KERNEL(sift_portable, 2)
KERNEL(sift_portable, 3)
KERNEL(sift_portable, 4)
#if BMCI_HAVE_AVX2
AVX2 KERNEL(sift_avx2, 1) AVX2 KERNEL(sift_avx2, 2) AVX2 KERNEL(sift_avx2, 3) AVX2
    KERNEL(sift_avx2, 4)
#endif

        bmci_sift *bmci_choose_sift(int32_t dimension)
{
#if BMCI_HAVE_AVX2
    if (bmci_use_avx2())
        return (bmci_sift *[]){sift_avx2_1, sift_avx2_2, sift_avx2_3, sift_avx2_4}[dimension - 1];
#endif
    return (bmci_sift *[]){sift_portable_1, sift_portable_2, sift_portable_3,
                           sift_portable_4}[dimension - 1];
}
