/* A flat shell that may span some axes whole, and may scale with the particles' sizes. */
#include "region/draw.h"

#include <bmc/region.h>

typedef struct general_shell {
    bmc_shell_options options;
    int32_t dimension;
    int32_t radial_count;                    /* the axes that are not spanned... */
    int32_t radial_axes[BMC_MAX_DIMENSION];  /* ...and which they are */
    double spanned_sides[BMC_MAX_DIMENSION]; /* 0 on the others */
    int32_t size_offset;                     /* in a particle's attributes */
    double volume;                           /* at a scale of 1 */
} general_shell;

static bool allows_size(const general_shell *shell, const bmc_particle *particle)
{
    const double size = particle->attributes[shell->size_offset];
    return size > 0 && size <= shell->options.max_size;
}

/* The squared unit of a pair's radii, the same in either order; NaN for a size out of bounds. */
static double squared_scale(const general_shell *shell, const bmc_particle *anchor,
                            const bmc_particle *particle)
{
    if (shell->options.scale == BMC_SCALE_NONE)
        return 1;
    if (!allows_size(shell, anchor) || !allows_size(shell, particle))
        return NAN;
    const double a = anchor->attributes[shell->size_offset];
    const double b = particle->attributes[shell->size_offset];
    if (shell->options.scale == BMC_SCALE_ARITHMETIC)
        return (a + b) * (a + b) / 4;
    return shell->options.scale == BMC_SCALE_GEOMETRIC ? a * b : (a * a + b * b) / 2;
}

static int32_t contains(void *data, const bmc_particle *anchor, const bmc_particle *particle,
                        const double *separation)
{
    const general_shell *shell = data;
    const double scale2 = squared_scale(shell, anchor, particle);
    if (isnan(scale2))
        return -1;
    double r2 = 0;
    for (int32_t i = 0; i < shell->radial_count; i++)
        r2 += separation[shell->radial_axes[i]] * separation[shell->radial_axes[i]];
    const double inner = shell->options.min_radius, outer = shell->options.max_radius;
    return r2 >= inner * inner * scale2 && r2 < outer * outer * scale2;
}

static bmc_status sample(void *data, const bmc_particle *anchor, bmc_rng *rng,
                         bmc_particle *particle, double *separation, bmc_error *error)
{
    const general_shell *shell = data;
    const double scale = sqrt(squared_scale(shell, anchor, particle));
    if (isnan(scale))
        return bmci_fail(
            error, BMC_ERROR_CALLBACK,
            "a shell that scales needs sizes above 0 and up to its max_size, %g, but met %g",
            shell->options.max_size,
            (allows_size(shell, anchor) ? particle : anchor)->attributes[shell->size_offset]);
    for (int32_t axis = 0; axis < BMC_MAX_DIMENSION; axis++) {
        const double side = shell->spanned_sides[axis];
        separation[axis] = side > 0 ? side * (bmc_rng_uniform(rng) - 0.5) : 0;
    }
    double point[BMC_MAX_DIMENSION] = {0};
    bmci_draw_in_shell(rng, shell->radial_count, shell->options.min_radius,
                       shell->options.max_radius, point);
    for (int32_t i = 0; i < shell->radial_count; i++)
        separation[shell->radial_axes[i]] = scale * point[i];
    return BMC_OK;
}

static double density(void *data, const bmc_particle *anchor, const bmc_particle *particle,
                      const double *separation)
{
    (void)separation;
    const general_shell *shell = data;
    const double scale = sqrt(squared_scale(shell, anchor, particle));
    double volume = shell->volume;
    for (int32_t i = 0; i < shell->radial_count; i++)
        volume *= scale;
    return 1 / volume;
}

static bmc_status find_size(const bmc_store *store, int32_t attribute, int32_t *offset,
                            bmc_error *error)
{
    BMCI_REQUIRE(attribute >= 0 && attribute < bmc_store_attribute_count(store), error,
                 "a shell's size_attribute is %d, but the store has %d attributes", attribute,
                 bmc_store_attribute_count(store));
    bmc_attribute_info info = {.size = sizeof info};
    BMCI_TRY(bmc_store_describe_attribute(store, attribute, &info, error));
    BMCI_REQUIRE(info.width == 1, error, "a shell's size_attribute, '%s', has %d reals and not 1",
                 info.name, info.width);
    *offset = info.offset;
    return BMC_OK;
}

static bmc_status validate(void *data, const bmc_store *store, bmc_error *error)
{
    const general_shell *shell = data;
    for (int32_t axis = 0; axis < shell->dimension; axis++) {
        const double side = shell->spanned_sides[axis];
        BMCI_REQUIRE(side == 0 || side == bmc_store_side(store, axis), error,
                     "the shell spans a side of %.17g along axis %d, but the box has %.17g", side,
                     axis, bmc_store_side(store, axis));
    }
    if (shell->options.scale == BMC_SCALE_NONE)
        return BMC_OK;
    int32_t offset = 0;
    BMCI_TRY(find_size(store, shell->options.size_attribute, &offset, error));
    BMCI_REQUIRE(offset == shell->size_offset, error,
                 "the shell reads sizes at offset %d, but the store has them at %d",
                 shell->size_offset, offset);
    return BMC_OK;
}

static bmc_status check_options(const bmc_shell_options *options, int32_t dimension,
                                bmc_error *error)
{
    BMCI_REQUIRE(options->min_radius >= 0 && options->min_radius < options->max_radius &&
                     isfinite(options->max_radius),
                 error, "a shell needs 0 <= min_radius < max_radius, but they are %g and %g",
                 options->min_radius, options->max_radius);
    BMCI_REQUIRE(options->spanned_axes < (UINT64_C(1) << dimension) - 1, error,
                 "spanned_axes is 0x%" PRIx64 ", but may name only some of the box's %d axes",
                 options->spanned_axes, dimension);
    BMCI_REQUIRE(options->scale >= BMC_SCALE_NONE && options->scale <= BMC_SCALE_QUADRATIC, error,
                 "a shell's scale is %d, which is no BMC_SCALE_ value", options->scale);
    if (options->scale == BMC_SCALE_NONE)
        BMCI_REQUIRE(options->max_size == 0, error,
                     "a shell has a max_size of %g, but its scale is BMC_SCALE_NONE",
                     options->max_size);
    else
        BMCI_REQUIRE(bmci_is_positive(options->max_size), error,
                     "a shell that scales needs a positive max_size, not %g", options->max_size);
    return BMC_OK;
}

/* Sorts the axes into spanned and radial ones, and tells `vtable` how far the shell reaches. */
static void fit_to_box(general_shell *shell, const bmc_store *store, bmc_region_vtable *vtable)
{
    const bmc_shell_options *options = &shell->options;
    const bool scales = options->scale != BMC_SCALE_NONE;
    const double reach = options->max_radius * (scales ? options->max_size : 1);
    double corner = reach, section = 1;
    for (int32_t axis = 0; axis < shell->dimension; axis++) {
        if (options->spanned_axes >> axis & 1) {
            shell->spanned_sides[axis] = bmc_store_side(store, axis);
            section *= shell->spanned_sides[axis];
            vtable->reach[axis] = shell->spanned_sides[axis] / 2;
            corner = hypot(corner, vtable->reach[axis]);
        } else {
            shell->radial_axes[shell->radial_count++] = axis;
            vtable->reach[axis] = reach;
        }
    }
    shell->volume =
        section * bmci_shell_volume(shell->radial_count, options->min_radius, options->max_radius);
    vtable->min_radius = scales ? 0 : options->min_radius;
    /* A little past the corner, so that rounding never cuts off a pair half a side apart. */
    vtable->max_radius = options->spanned_axes ? corner * (1 + 1e-12) : reach;
}

bmc_status bmc_region_create_general_shell(const bmc_store *store, const bmc_shell_options *options,
                                           bmc_region **region, bmc_error *error)
{
    BMCI_ENTER_CREATE(region, error);
    BMCI_NOT_NULL(store, error);
    general_shell shell = {.dimension = bmc_store_dimension(store)};
    BMCI_TRY(BMCI_COPY_IN(&shell.options, options, error));
    BMCI_TRY(check_options(&shell.options, shell.dimension, error));
    if (shell.options.scale != BMC_SCALE_NONE)
        BMCI_TRY(find_size(store, shell.options.size_attribute, &shell.size_offset, error));
    bmc_region_vtable vtable = {.size = sizeof vtable,
                                .name = shell.options.scale == BMC_SCALE_NONE
                                            ? "general shell"
                                            : "shell for sizes up to its max_size",
                                .dimension = shell.dimension,
                                .contains = contains,
                                .sample = sample,
                                .density = density,
                                .validate = validate,
                                .destroy = free};
    fit_to_box(&shell, store, &vtable);
    general_shell *data = bmci_duplicate(&shell, sizeof shell);
    if (!data)
        return bmci_out_of_memory(error, "a shell");
    return bmc_region_create(&vtable, data, region, error);
}
