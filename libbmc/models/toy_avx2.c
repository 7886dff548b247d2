/* The toy model's kernels for AVX2 with FMA. */
#include "core/base.h"

#if BMCI_HAVE_AVX2
#include <immintrin.h>

#define LANES 4
#define TARGET __attribute__((target("avx2,fma")))
#define SQUARE_ROOT(x) _mm256_sqrt_pd(x)
#define KERNELS bmci_toy_avx2
#include "models/toy_kernels.h"
#endif
