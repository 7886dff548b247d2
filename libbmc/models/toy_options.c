/* The toy model's parameters: defaults and checks. Each message starts with the member at fault. */
#include "models/toy.h"

static const bmc_toy_options table_2 = {.size = sizeof table_2,
                                        .defaulted = 1,
                                        .t = 500,
                                        .d = 1e-7,
                                        .volume = 6.59e8,
                                        .alpha = 2,
                                        .flavours = 2,
                                        .seed = 1};

bmc_status bmc_toy_defaults(bmc_toy_options *options, bmc_error *error)
{
    BMCI_ENTER(options, error);
    return BMCI_COPY_OUT(options, &table_2, error);
}

static bmc_status check_model(const bmc_toy_options *options, bmc_error *error)
{
    BMCI_REQUIRE(options->t > 1 && options->t < INFINITY, error,
                 "t must be above 1 and finite, not %g", options->t);
    BMCI_REQUIRE(options->d >= 1e-100 && options->d <= 1e100, error,
                 "d must be from 1e-100 to 1e100, not %g", options->d);
    BMCI_REQUIRE(options->volume >= 1e-6 && options->volume <= 1e24, error,
                 "volume must be from 1e-6 to 1e24, not %g", options->volume);
    BMCI_REQUIRE(options->alpha >= 0 && options->alpha <= 1e6, error,
                 "alpha must be from 0 to 1e6, not %g", options->alpha);
    BMCI_REQUIRE(options->flavours >= 0 && options->flavours <= 1000, error,
                 "flavours must be from 0 to 1000, not %" PRId32, options->flavours);
    return BMC_OK;
}

static bmc_status check_method(const bmc_toy_options *options, bmc_error *error)
{
    BMCI_REQUIRE(options->moves >= 0 && options->moves <= BMC_TOY_MOVES_UNBIASED, error,
                 "moves must be a BMC_TOY_MOVES_ value, not %" PRId32, options->moves);
    BMCI_REQUIRE(options->region >= 0 && options->region <= BMC_TOY_REGION_CUSTOM, error,
                 "region must be a BMC_TOY_REGION_ value, not %" PRId32, options->region);
    BMCI_REQUIRE(options->start >= 0 && options->start <= BMC_TOY_START_EMPTY, error,
                 "start must be a BMC_TOY_START_ value, not %" PRId32, options->start);
    BMCI_REQUIRE(options->region != BMC_TOY_REGION_CUSTOM ||
                     (options->min_radius >= 0 && options->min_radius < options->max_radius),
                 error, "region needs radii with 0 <= min < max, not %g and %g",
                 options->min_radius, options->max_radius);
    BMCI_REQUIRE(options->cutoff >= 0, error, "cutoff must be positive, not %g", options->cutoff);
    BMCI_REQUIRE(options->cutoff <= sqrt(options->volume) / 2 || options->cutoff == INFINITY, error,
                 "cutoff %g is more than half the box's side, %g", options->cutoff,
                 sqrt(options->volume) / 2);
    BMCI_REQUIRE(options->verify_every >= 0, error, "verify_every must be 0 or more, not %" PRId64,
                 options->verify_every);
    return BMC_OK;
}

bmc_status bmci_toy_read(const bmc_toy_options *options, bmci_toy *toy, bmc_error *error)
{
    *toy = (bmci_toy){.options = table_2};
    if (options) {
        bmc_toy_options given;
        BMCI_TRY(BMCI_COPY_IN(&given, options, error));
        /* What an older caller lacks keeps its default, which need not be 0. */
        memcpy(&toy->options, &given, BMCI_MIN(given.size, sizeof given));
    }
    BMCI_REQUIRE(toy->options.defaulted == 1, error,
                 "defaulted is not set: call bmc_toy_defaults() on the options first");
    BMCI_TRY(check_model(&toy->options, error));
    BMCI_TRY(check_method(&toy->options, error));
    bmci_toy_survey(toy);
    const double particles = 2 * toy->density * toy->options.volume;
    BMCI_REQUIRE(particles <= BMCI_TOY_MAX_PARTICLES, error,
                 "volume %g would hold some %.2g particles at d = %g, and the limit is %g",
                 toy->options.volume, particles, toy->options.d, BMCI_TOY_MAX_PARTICLES);
    return BMC_OK;
}
