/* The kernels that find the entries of dense bins that are in range. */
#include "store/search.h"

#if BMCI_HAVE_AVX2
#include <immintrin.h>
#endif

typedef uintptr_t addresses __attribute__((vector_size(4 * sizeof(uintptr_t))));

/* Lists the blocks of all the bins, and gives their number. It writes several at a time, wanted or
 * not, so that no branch depends on how full a bin is. */
BMCI_INLINE int64_t list_blocks(int32_t dimension, const bmci_sieve *sieve,
                                uintptr_t *restrict list)
{
    const uintptr_t size = bmci_block_size(dimension) * sizeof(double);
    int64_t listed = 0;
    for (int32_t cell = 0; cell < sieve->cell_count; cell++) {
        const bmci_bin bin = sieve->bins[(int64_t)sieve->cells[cell] * sieve->species_count];
        const int64_t count = (uint32_t)(bin.count + BMCI_LANES - 1) / BMCI_LANES;
        addresses next = (uintptr_t)bin.blocks + (addresses){0, size, 2 * size, 3 * size};
        int64_t done = 0;
        __builtin_prefetch(bin.blocks);
        do {
            for (int64_t end = done + BMCI_BLOCKS_AT_A_TIME; done < end;
                 done += 4, next += 4 * size)
                memcpy(list + listed + done, &next, sizeof next);
        } while (done < count);
        listed += count;
    }
    return listed;
}

BMCI_INLINE const double *block_at(const uintptr_t *list, int64_t index)
{
    return (const double *)list[index]; // NOLINT(performance-no-int-to-ptr)
}

BMCI_INLINE void sift_portable(int32_t dimension, const bmci_sieve *sieve, bmci_hits *hits)
{
    const bmci_box box = *sieve->box;
    const int64_t blocks = list_blocks(dimension, sieve, hits->blocks);
    const double reach2 = sieve->reach2;
    double *restrict r2 = hits->r2;
    int32_t *restrict slots = hits->slot;
    int32_t found = hits->count;
    for (int64_t i = 0; i < blocks; i++) {
        const double *block = block_at(hits->blocks, i);
        for (int32_t lane = 0; lane < BMCI_LANES; lane++) {
            double other[BMC_MAX_DIMENSION];
            for (int32_t axis = 0; axis < dimension; axis++)
                other[axis] = block[BMCI_LANES * axis + lane];
            r2[found] = bmci_distance2(&box, dimension, sieve->position, other);
            slots[found] = bmci_block_slots(block, dimension)[lane];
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

AVX2 BMCI_INLINE __m256d block_distance2(int32_t dimension, bool wraps, const double *block,
                                         const __m256d *centre, const __m256d *side)
{
    __m256d r2 = _mm256_setzero_pd();
    for (int64_t axis = 0; axis < dimension; axis++) {
        const __m256d difference = _mm256_load_pd(block + BMCI_LANES * axis) - centre[axis];
        const __m256d direct = _mm256_andnot_pd(_mm256_set1_pd(-0.0), difference);
        const __m256d nearest = wraps ? _mm256_min_pd(direct, side[axis] - direct) : difference;
        r2 = axis ? r2 + nearest * nearest : nearest * nearest;
    }
    return r2;
}

AVX2 BMCI_INLINE void sift_blocks(int32_t dimension, bool wraps, const bmci_sieve *sieve,
                                  int64_t blocks, bmci_hits *hits)
{
    __m256d centre[BMC_MAX_DIMENSION], side[BMC_MAX_DIMENSION];
    for (int32_t axis = 0; axis < dimension; axis++) {
        centre[axis] = _mm256_set1_pd(sieve->position[axis]);
        side[axis] = _mm256_set1_pd(sieve->box->side[axis]);
    }
    const __m256d reach2 = _mm256_set1_pd(sieve->reach2);
    const uintptr_t *list = hits->blocks;
    float *r2 = (float *)hits->r2;
    float *slots = (float *)hits->slot;
    int64_t found = hits->count;
    for (int64_t i = 0; i < blocks; i++) {
        const double *block = block_at(list, i);
        const __m256d distance2 = block_distance2(dimension, wraps, block, centre, side);
        const unsigned near =
            (unsigned)_mm256_movemask_pd(_mm256_cmp_pd(distance2, reach2, _CMP_LT_OQ));
        const __m128 own = _mm_load_ps((const float *)bmci_block_slots(block, dimension));
        _mm256_storeu_ps(r2 + 2 * found,
                         _mm256_permutevar8x32_ps(_mm256_castpd_ps(distance2),
                                                  *(const __m256i *)pack_doubles[near]));
        _mm_storeu_ps(slots + found, _mm_permutevar_ps(own, *(const __m128i *)pack_slots[near]));
        found += __builtin_popcount(near);
    }
    hits->count = (int32_t)found;
}

AVX2 BMCI_INLINE void sift_avx2(int32_t dimension, const bmci_sieve *sieve, bmci_hits *hits)
{
    const int64_t blocks = list_blocks(dimension, sieve, hits->blocks);
    if (sieve->wraps)
        sift_blocks(dimension, true, sieve, blocks, hits);
    else
        sift_blocks(dimension, false, sieve, blocks, hits);
}
#endif

#define KERNEL(kernel, dimension)                                                                  \
    static void kernel##_##dimension(const bmci_sieve *sieve, bmci_hits *hits)                     \
    {                                                                                              \
        kernel(dimension, sieve, hits);                                                            \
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
