#include "workload.h"

#include <Random123/philox.h>
#include <math.h>

double spend_floors(int64_t count)
{
    const philox4x64_key_t key = {{(uint64_t)count, 1}};
    double sum = 0;
    for (int64_t i = 0; i < count; i++) {
        const philox4x64_ctr_t block = philox4x64((philox4x64_ctr_t){{(uint64_t)i}}, key);
        const uint64_t bits = block.v[0] ^ block.v[1] ^ block.v[2] ^ block.v[3];
        sum += log(((double)(int64_t)(bits >> 11) + 0.5) * 0x1p-53);
    }
    return sum;
}
