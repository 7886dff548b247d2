/* The toy model's kernels for any processor: two lanes, as SSE2 and NEON have. */
#define LANES 2
#define TARGET
#define SQUARE_ROOT(x) ((reals){sqrt((x)[0]), sqrt((x)[1])})
#define KERNELS bmci_toy_portable
#include "models/toy_kernels.h"
