#include "inverse.h"

enum {
    DELAY = 8, /* outer products that wait before they are added to G */
    MAX_REFINEMENTS = 8
};

/* Beyond this sum of (T/m)^2 over a row or column, an unchecked ratio may be off by 1e-11. */
static const double STRONG_COUPLING = 1e4;
/* The widest gap between the bounds on a ratio, relative to the ratio. */
static const double TOLERANCE = 1e-14;
/* The gap before refinement is the square of a bound on the error of an unchecked ratio. Past the
 * first value checks go on for good, and past the second G is due to be rebuilt. */
static const double DOUBTFUL_GAP = 1e-20, WORN_GAP = 1e-6;

static double sign_of(int32_t side)
{
    return side == INSTANTONS ? 1 : -1;
}

static const bmci_kernels *kernels_of(const bmci_inverse *inverse)
{
    return &inverse->table->overlap->kernels;
}

static double *vector_at(const bmci_inverse *inverse, int64_t index)
{
    return inverse->vectors + index * inverse->stride;
}

static double *zeroed(const bmci_inverse *inverse, double *vector)
{
    return memset(vector, 0, inverse->stride * sizeof(double));
}

static bmci_block block_of(const bmci_inverse *inverse, int32_t row_side, int32_t column_side)
{
    const bmci_table *table = inverse->table;
    const int64_t column = position_of(table, (bmci_place){column_side, 0});
    return (bmci_block){inverse->lower + column * inverse->stride + side_start(table, row_side),
                        inverse->stride, side_length(table, row_side), table->span[column_side],
                        row_side == column_side};
}

static bmci_block vectors_on(const bmci_inverse *inverse, int32_t side)
{
    return (bmci_block){inverse->vectors + side_start(inverse->table, side), inverse->stride,
                        side_length(inverse->table, side), inverse->count, false};
}

static double dot_on(const bmci_inverse *inverse, int32_t side, const double *x, const double *y)
{
    const int64_t start = side_start(inverse->table, side);
    return kernels_of(inverse)->dot(side_length(inverse->table, side), x + start, y + start);
}

/* Scales one side of a vector, and zeroes it at the holes. */
static void filter_on(const bmci_inverse *inverse, int32_t side, double scale, double *x)
{
    const bmci_table *table = inverse->table;
    const int64_t start = side_start(table, side);
    kernels_of(inverse)->filter(side_length(table, side), scale, x + start, table->mask + start,
                                x + start);
}

/* Finishes one side of z = G b with the share of the waiting vectors, given their coefficients. */
static void add_waiting(const bmci_inverse *inverse, int32_t side, double *z)
{
    const bmci_block vectors = vectors_on(inverse, side);
    kernels_of(inverse)->multiply(
        &vectors,
        &(bmci_products){.x = inverse->coefficients, .y = z + side_start(inverse->table, side)});
    filter_on(inverse, side, 1, z);
}

/* Adds G b to z, for the part of b on one side, and only on that side of z. */
static void apply_near(bmci_inverse *inverse, int32_t side, const double *b, double *z)
{
    const bmci_kernels *kernels = kernels_of(inverse);
    const int64_t start = side_start(inverse->table, side), width = kernels->width;
    const bmci_block block = block_of(inverse, side, side), vectors = vectors_on(inverse, side);
    kernels->multiply(&block, &(bmci_products){b + start, z + start, b + start, z + start});
    for (int64_t i = start; i < start + block.length; i++)
        z[i] += inverse->diagonal[i] * b[i];

    memset(inverse->coefficients, 0, inverse->count * width * sizeof(double));
    kernels->multiply(&vectors, &(bmci_products){.v = b + start, .w = inverse->coefficients});
    for (int64_t k = 0; k < inverse->count; k++)
        for (int64_t part = 0; part < width; part++)
            inverse->coefficients[k * width + part] *= inverse->weights[k];
    add_waiting(inverse, side, z);
}

/* Follows apply_near(), with the other side of z. */
static void apply_far(const bmci_inverse *inverse, int32_t side, const double *b, double *z)
{
    const bmci_block block = block_of(inverse, ANTI_INSTANTONS, INSTANTONS);
    const int64_t second = side_start(inverse->table, ANTI_INSTANTONS);
    const bmci_products products = side == INSTANTONS ? (bmci_products){.x = b, .y = z + second}
                                                      : (bmci_products){.v = b + second, .w = z};
    kernels_of(inverse)->multiply(&block, &products);
    add_waiting(inverse, 1 - side, z);
}

/* Sets z, which is zero, to a column of G. */
static void read_column(bmci_inverse *inverse, bmci_place place, double *z)
{
    const bmci_table *table = inverse->table;
    const int64_t width = kernels_of(inverse)->width, stride = inverse->stride;
    const int64_t position = position_of(table, place), own = position * width;
    const int64_t end = side_start(table, ANTI_INSTANTONS) + side_length(table, ANTI_INSTANTONS);
    memcpy(z + own, inverse->lower + position * stride + own, (end - own) * sizeof(double));
    z[own] = inverse->diagonal[own];
    for (int32_t side = 0; side <= place.side; side++) {
        const int64_t first = position_of(table, (bmci_place){side, 0});
        const int64_t count = side == place.side ? place.index : table->span[side];
        for (int64_t column = first; column < first + count; column++) {
            z[column * width] = inverse->lower[column * stride + own];
            if (width == 2)
                z[column * width + 1] = -inverse->lower[column * stride + own + 1];
        }
    }
    for (int64_t k = 0; k < inverse->count; k++)
        for (int64_t part = 0; part < width; part++)
            inverse->coefficients[k * width + part] =
                (part == 0 ? 1 : -1) * inverse->weights[k] * vector_at(inverse, k)[own + part];
    for (int32_t side = 0; side < SIDES; side++)
        add_waiting(inverse, side, z);
}

/* The ratios need |b^+ G b|, for the source b on one side. That is the least value of
 * |b - (T/m) y|^2 + |y|^2, with T^+ if b is on the second side, and y on the other. This gives the
 * value at the guess z, which is too high by at most |b - H z|^2, and leaves b - H z in `residual`.
 */
static double upper_bound(bmci_inverse *inverse, int32_t side)
{
    const bmci_table *table = inverse->table;
    const bmci_block overlaps = {table->values, table->stride, side_length(table, INSTANTONS),
                                 table->span[ANTI_INSTANTONS], false};
    const int64_t second = side_start(table, ANTI_INSTANTONS);
    const double *z = inverse->guess;
    double *r = zeroed(inverse, inverse->residual);
    kernels_of(inverse)->multiply(&overlaps, &(bmci_products){z + second, r, z, r + second});

    double bound = 0;
    for (int32_t each = 0; each < SIDES; each++) {
        const int64_t start = side_start(table, each), end = start + side_length(table, each);
        const double sign = sign_of(each);
        filter_on(inverse, each, -1 / inverse->mass, r);
        for (int64_t i = start; i < end; i++)
            r[i] += inverse->source[i];
        bound += each == side ? dot_on(inverse, each, r, r) : dot_on(inverse, each, z, z);
        for (int64_t i = start; i < end; i++)
            r[i] -= sign * z[i];
    }
    return bound;
}

/* Gives `offset` + |b^+ G b| to within TOLERANCE, or NaN, starting from z = G b as G has it. The
 * refined z is thrown away: with the plain one, errors leave G along with their particles. */
static double checked_ratio(bmci_inverse *inverse, int32_t side, const double *z, double offset)
{
    const double *r = inverse->residual;
    memcpy(inverse->guess, z, inverse->stride * sizeof(double));
    for (int round = 0; round <= MAX_REFINEMENTS; round++) {
        const double ratio = offset + upper_bound(inverse, side);
        const double gap =
            (dot_on(inverse, INSTANTONS, r, r) + dot_on(inverse, ANTI_INSTANTONS, r, r)) / ratio;
        if (!(gap <= DOUBTFUL_GAP) && !inverse->hardened)
            inverse->strong = true;
        if (!(gap <= WORN_GAP))
            inverse->worn = true;
        if (gap <= TOLERANCE && bmci_is_positive(ratio))
            return ratio;
        for (int32_t each = 0; each < SIDES; each++) {
            apply_near(inverse, each, r, inverse->guess);
            apply_far(inverse, each, r, inverse->guess);
        }
    }
    return NAN;
}

static void note_coupling(bmci_inverse *inverse, double squared)
{
    if (!(fabs(squared) <= STRONG_COUPLING))
        inverse->checking = inverse->hardened = true;
}

double bmci_inverse_remove(bmci_inverse *inverse, bmci_place place)
{
    const int64_t own = position_of(inverse->table, place) * kernels_of(inverse)->width;
    double *z = zeroed(inverse, vector_at(inverse, inverse->count));
    read_column(inverse, place, z);
    /* An imaginary part is only rounding, and would keep the row from cancelling. */
    if (kernels_of(inverse)->width == 2)
        z[own + 1] = 0;
    double ratio = sign_of(place.side) * z[own];
    note_coupling(inverse, 1 / ratio);
    if (inverse->checking) {
        zeroed(inverse, inverse->source)[own] = 1;
        ratio = checked_ratio(inverse, place.side, z, 0);
    }
    inverse->weights[inverse->count++] = -1 / z[own];
    return ratio;
}

static void list_insertion(bmci_inverse *inverse)
{
    const int64_t own = position_of(inverse->table, inverse->last) * kernels_of(inverse)->width;
    vector_at(inverse, inverse->count++)[own] = -1;
}

double bmci_inverse_insert(bmci_inverse *inverse, bmci_place place, bool final)
{
    const bmci_table *table = inverse->table;
    const int32_t other = 1 - place.side;
    const int64_t start = side_start(table, other);
    double *b = zeroed(inverse, inverse->source);
    double *z = zeroed(inverse, vector_at(inverse, inverse->count));
    kernels_of(inverse)->filter(side_length(table, other), 1 / inverse->mass, table->coupling,
                                table->mask + start, b + start);
    note_coupling(inverse, dot_on(inverse, other, b, b));

    apply_near(inverse, other, b, z);
    const double pivot = sign_of(place.side) - dot_on(inverse, other, b, z);
    double ratio = sign_of(place.side) * pivot;
    inverse->weights[inverse->count] = 1 / pivot;
    inverse->last = place;
    inverse->deferred = final && !inverse->checking;
    if (inverse->deferred)
        return ratio;
    apply_far(inverse, other, b, z);
    if (inverse->checking)
        ratio = checked_ratio(inverse, other, z, 1);
    list_insertion(inverse);
    return ratio;
}

static void add_vectors_to_matrix(bmci_inverse *inverse)
{
    const bmci_table *table = inverse->table;
    const bmci_kernels *kernels = kernels_of(inverse);
    for (int32_t row_side = 0; row_side < SIDES; row_side++)
        for (int32_t column_side = 0; column_side <= row_side; column_side++) {
            const bmci_block block = block_of(inverse, row_side, column_side);
            kernels->add(&block,
                         &(bmci_outer_sum){inverse->vectors + side_start(table, row_side),
                                           inverse->vectors + side_start(table, column_side),
                                           inverse->stride, inverse->weights, inverse->count});
        }

    const int64_t end = side_start(table, ANTI_INSTANTONS) + side_length(table, ANTI_INSTANTONS);
    double *squares = zeroed(inverse, inverse->residual);
    for (int64_t k = 0; k < inverse->count; k++) {
        const double *vector = vector_at(inverse, k), weight = inverse->weights[k];
        for (int64_t i = 0; i < end; i++)
            squares[i] += weight * vector[i] * vector[i];
    }
    for (int64_t i = 0; i < end; i++)
        inverse->diagonal[i] += kernels->width == 1 ? squares[i] : squares[i] + squares[i ^ 1];
    inverse->count = 0;
}

void bmci_inverse_accept(bmci_inverse *inverse)
{
    if (inverse->deferred) {
        apply_far(inverse, 1 - inverse->last.side, inverse->source,
                  vector_at(inverse, inverse->count));
        list_insertion(inverse);
    }
    inverse->strong |= inverse->hardened;
    if (inverse->count >= DELAY)
        add_vectors_to_matrix(inverse);
    inverse->kept = inverse->count;
}

void bmci_inverse_trim(bmci_inverse *inverse, bmci_place first)
{
    const int64_t width = kernels_of(inverse)->width, stride = inverse->stride;
    const int64_t start = position_of(inverse->table, first);
    const int64_t count = inverse->table->span[first.side] - first.index;
    for (int64_t column = 0; column < start; column++)
        memset(inverse->lower + column * stride + start * width, 0, count * width * sizeof(double));
    memset(inverse->lower + start * stride, 0, count * stride * sizeof(double));
    memset(inverse->diagonal + start * width, 0, count * width * sizeof(double));
}

static bmc_status make_room(bmci_inverse *inverse, int64_t room, bmc_error *error)
{
    /* One allocation holds the vectors, their weights and their complex coefficients. */
    double *vectors = bmci_quark_allocate(room * (inverse->stride + 3), sizeof(double));
    if (!vectors)
        return bmci_out_of_memory(error, "the steps of a trial");
    double *weights = vectors + room * inverse->stride;
    if (inverse->vectors) {
        memcpy(vectors, inverse->vectors, inverse->kept * inverse->stride * sizeof(double));
        memcpy(weights, inverse->weights, inverse->kept * sizeof(double));
    }
    free(inverse->vectors);
    inverse->vectors = vectors;
    inverse->weights = weights;
    inverse->coefficients = weights + room;
    inverse->room = room;
    return BMC_OK;
}

bmc_status bmci_inverse_open(bmci_inverse *inverse, int64_t steps, bool audit, bmc_error *error)
{
    inverse->count = inverse->kept;
    inverse->checking = audit || inverse->strong;
    inverse->hardened = inverse->deferred = false;
    return DELAY + steps > inverse->room ? make_room(inverse, DELAY + 2 * steps, error) : BMC_OK;
}

void bmci_inverse_free(bmci_inverse *inverse)
{
    free(inverse->lower);
    free(inverse->vectors);
    inverse->lower = inverse->vectors = NULL;
    inverse->room = inverse->kept = inverse->count = 0;
    inverse->strong = inverse->worn = false;
}

bmc_status bmci_inverse_clear(bmci_inverse *inverse, const bmci_table *table, bmc_error *error)
{
    const int64_t places = table->capacity[INSTANTONS] + table->capacity[ANTI_INSTANTONS];
    const int64_t stride = padded_stride(places * table->overlap->kernels.width);
    bmci_inverse_free(inverse);
    inverse->table = table;
    inverse->stride = stride;
    inverse->lower = bmci_quark_allocate((places + 4) * stride, sizeof(double));
    if (!inverse->lower)
        return bmci_fail(error, BMC_ERROR_MEMORY,
                         "out of memory for the propagator of %" PRId64 " particles", places);
    inverse->diagonal = inverse->lower + places * stride;
    inverse->source = inverse->diagonal + stride;
    inverse->guess = inverse->source + stride;
    inverse->residual = inverse->guess + stride;
    return make_room(inverse, DELAY + GRAIN, error);
}

static bmc_status persist_block(const bmci_block *block, int64_t width, bmc_archive *archive,
                                bmc_error *error)
{
    for (int64_t column = 0; column < block->columns; column++) {
        const int64_t first = block->triangular ? (column + 1) * width : 0;
        BMCI_TRY(bmc_archive_reals(archive, block->length - first,
                                   block->values + column * block->stride + first, error));
    }
    return BMC_OK;
}

bmc_status bmci_inverse_persist(bmci_inverse *inverse, bmc_archive *archive, bmc_error *error)
{
    const bmci_table *table = inverse->table;
    const int64_t width = kernels_of(inverse)->width;
    int64_t state[] = {inverse->kept, inverse->strong, inverse->worn};
    BMCI_TRY(bmc_archive_integers(archive, 3, state, error));
    if (state[0] < 0 || state[0] >= DELAY)
        return bmci_fail(error, BMC_ERROR_CORRUPT, "%" PRId64 " updates cannot have been waiting",
                         state[0]);
    inverse->kept = state[0];
    inverse->strong = state[1] != 0;
    inverse->worn = state[2] != 0;

    BMCI_TRY(bmc_archive_reals(archive, inverse->kept, inverse->weights, error));
    for (int32_t side = 0; side < SIDES; side++) {
        bmci_block vectors = vectors_on(inverse, side);
        vectors.columns = inverse->kept;
        BMCI_TRY(persist_block(&vectors, width, archive, error));
        BMCI_TRY(bmc_archive_reals(archive, side_length(table, side),
                                   inverse->diagonal + side_start(table, side), error));
        for (int32_t column_side = 0; column_side <= side; column_side++) {
            const bmci_block block = block_of(inverse, side, column_side);
            BMCI_TRY(persist_block(&block, width, archive, error));
        }
    }
    return BMC_OK;
}
