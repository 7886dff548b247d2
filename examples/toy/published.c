/* Tables 1 and 2 of O. Wantz, arXiv:0907.4133. */
#include "results.h"

#include <stddef.h>

static const published_row table_2[] = {
    {"Table 2, region 0.102328 to 0.661723 R0",
     {{"194.6(4)", 194.6, 0.4, 1998},
      {"134(4)", 134, 4, 1790},
      [ACTION_PER_PARTICLE] = {"-2.323(5)", -2.323, 0.005, 1083}}},
    {"Table 2, region 0.0457066 to 1 R0",
     {{"194.7(4)", 194.7, 0.4, 1907},
      {"133(3)", 133, 3, 1212},
      [ACTION_PER_PARTICLE] = {"-2.328(7)", -2.328, 0.007, 1812}}},
    {"Table 2, region 0.0313807 to 2 R0",
     {{"195.5(3)", 195.5, 0.3, 4629},
      {"137(3)", 137, 3, 2607},
      [ACTION_PER_PARTICLE] = {"-2.340(7)", -2.340, 0.007, 5475}}},
    {"Table 2, unbiased moves",
     {{"131.8(3)", 131.8, 0.3, 887},
      {"129(5)", 129, 5, 322},
      [ACTION_PER_PARTICLE] = {"-4(6)e-6", -4e-6, 6e-6, 545}}},
};

#define BIASED "Table 1, biased moves. It gives no volume, so its N is only a guide"
#define UNBIASED "Table 1, unbiased moves. It gives no volume, so its N is only a guide"

/* The volumes are those at which N comes out near the paper's. */
static const struct {
    double d, volume;
    published_row biased, unbiased;
} table_1[] = {
    {1e-2,
     2460,
     {BIASED, {{"202.4(2)", 202.4, 0.2, 7940}}},
     {UNBIASED, {{"202.0(1)", 202.0, 0.1, 41058}}}},
    {1e-3,
     15150,
     {BIASED, {{"199.7(4)", 199.7, 0.4, 7302}}},
     {UNBIASED, {{"200.2(1)", 200.2, 0.1, 75115}}}},
    {1e-4,
     560000,
     {BIASED, {{"193.1(4)", 193.1, 0.4, 2857}}},
     {UNBIASED, {{"196.8(2)", 196.8, 0.2, 140683}}}},
};

/* The row of the region that is most like ours. */
static const published_row *biased_row(const bmc_toy_options *model, const bmc_toy_info *info)
{
    if (model->region == BMC_TOY_REGION_AUTO)
        return &table_2[1];
    if (model->region == BMC_TOY_REGION_SMALL || info->max_radius < 0.8)
        return &table_2[0];
    return &table_2[info->max_radius < 1.5 ? 1 : 2];
}

const published_row *find_published(const bmc_toy_options *model, const bmc_toy_info *info)
{
    const bool unbiased = model->moves == BMC_TOY_MOVES_UNBIASED;
    if (model->alpha != 2 || model->flavours != 2)
        return NULL;
    if (model->t == 500 && model->d == 1e-7 && model->volume == 6.59e8)
        return unbiased ? &table_2[3] : biased_row(model, info);
    for (int i = 0; i < 3; i++)
        if (model->t == 100 && model->d == table_1[i].d && model->volume == table_1[i].volume)
            return unbiased ? &table_1[i].unbiased : &table_1[i].biased;
    return NULL;
}
