/* Loads any bytes as a checkpoint. A refusal must change nothing, and what is taken must be sound.
 * The checksum, and the totals that the particles are held to, are repaired to get past them. */
#include "fuzz.h"
#include "io/mixture.h"
#include "io/words.h"

enum {
    ROOM = 1 << 16,
    FIRST_SIDE = 6 /* the place of that word */
};

static const struct {
    const char *complaint, *tag;
    int64_t index;
} totals[] = {{"the pair action", "PAIRS\0\0", 0},
              {"bonds in region", "PAIRS\0\0", 1},
              {"bonds in region", "PAIRS\0\0", 2},
              {"total of field", "TERMS\0\0", 0},
              {"total of term", "TERMS\0\0", 1}};

enum {
    TOTALS = sizeof totals / sizeof *totals
};

static double get_real(const unsigned char *bytes, int64_t place)
{
    const uint64_t word = get_word(bytes, place);
    double value;
    memcpy(&value, &word, sizeof value);
    return value;
}

/* Writes the value that the message asks for, if it is about this total. */
static int repair(unsigned char *bytes, int64_t length, int total, const char *message)
{
    const char *now = strstr(message, "is now ");
    if (!now || !strstr(message, totals[total].complaint))
        return 0;
    const double value = strtod(now + strlen("is now "), NULL);
    uint64_t word;
    memcpy(&word, &value, sizeof word);
    for (int64_t place = 0; place + 6 < length / 8; place++)
        if (memcmp(bytes + 8 * place, totals[total].tag, 8) == 0)
            set_word(bytes, place + 2 + totals[total].index, word);
    return 1;
}

static bmc_status load_repaired(mixture *m, unsigned char *bytes, int64_t length)
{
    bmc_error error = {0};
    for (int total = -1; total < TOTALS; total++) {
        if (total >= 0 && !repair(bytes, length, total, error.message))
            continue;
        if (length >= 32)
            reseal(bytes, length);
        bmc_error_clear(&error);
        const bmc_status status =
            bmc_sampler_load_memory(m->sampler, length, bytes, BMC_LOAD_ACTIVITIES, &error);
        FUZZ_ASSERT(status == error.status && (status == BMC_OK) == !error.message[0]);
        FUZZ_ASSERT(status != BMC_ERROR_MEMORY && status != BMC_ERROR_ARGUMENT);
    }
    return error.status;
}

static int64_t save(const mixture *m, unsigned char *bytes)
{
    int64_t length = 0;
    const bmc_status status = bmc_sampler_save_memory(m->sampler, ROOM, bytes, &length, NULL);
    FUZZ_ASSERT(status == BMC_OK || length > ROOM);
    return status == BMC_OK ? length : 0;
}

/* Trials may fail, as on an overlap, but not crash. */
static void use(const mixture *m)
{
    bmc_estimate estimate = {.size = sizeof estimate};
    bmc_counts counts = {.size = sizeof counts};
    bmc_sampler_run(m->sampler, bmc_sampler_trials(m->sampler) ? 110 : 0, NULL);
    bmc_sampler_estimate(m->sampler, BMC_OBSERVABLE_ACTION, &estimate, NULL);
    bmc_histogram_estimate(m->histogram, 0, &estimate, NULL);
    FUZZ_ASSERT(bmc_sampler_counts(m->sampler, BMC_ALL, BMC_ALL, &counts, NULL) == BMC_OK);
    FUZZ_ASSERT(counts.accepted + counts.empty <= counts.trials);
    bmc_sampler_clear(m->sampler, NULL);
    bmc_sampler_warm_up(m->sampler, 300, NULL);
    bmc_sampler_verify(m->sampler, NULL);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static unsigned char before[ROOM], after[ROOM];
    const int wide = size > 8 * FIRST_SIDE + 8 && get_real(data, FIRST_SIDE) > 100;
    bmc_error error = {0};
    mixture m;
    build_mixture(&m, wide ? wide_mixture() : small_mixture(AS_USUAL), &error);
    FUZZ_ASSERT(add_droplet(&m, 4, &error) == BMC_OK);
    const int64_t length = save(&m, before);

    unsigned char *bytes = malloc(size ? size : 1);
    FUZZ_ASSERT(bytes);
    memcpy(bytes, data, size);
    if (load_repaired(&m, bytes, (int64_t)size) == BMC_OK) {
        FUZZ_ASSERT(bmc_sampler_verify(m.sampler, NULL) == BMC_OK);
        const int64_t again = save(&m, after);
        FUZZ_ASSERT(!again || bmc_sampler_load_memory(m.sampler, again, after, 0, NULL) == BMC_OK);
        use(&m);
    } else {
        FUZZ_ASSERT(save(&m, after) == length && memcmp(before, after, length) == 0);
    }
    free(bytes);
    destroy_mixture(&m);
    return 0;
}

/* Absent from a replay, which does not mutate. */
__attribute__((weak)) size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);

/* Most bytes are samples of potentials, so this picks a section first, and then changes a word. */
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    const int64_t words = (int64_t)size / 8;
    int64_t start = 0, length = 0;
    for (int64_t place = 3, seen = 0; place + 2 < words;) {
        const uint64_t own = get_word(data, place + 1);
        if (own > (uint64_t)(words - place - 2))
            break;
        if (own > 0 && rand_r(&seed) % ++seen == 0) {
            start = place + 2;
            length = (int64_t)own;
        }
        place += 2 + (int64_t)own;
    }
    if (length == 0 || rand_r(&seed) % 8 == 0)
        return LLVMFuzzerMutate(data, size, room);
    /* Counts and layouts stand at the start. */
    const int64_t place =
        start + rand_r(&seed) % (length > 12 && rand_r(&seed) % 3 == 0 ? 12 : length);
    const int64_t other = start + rand_r(&seed) % length;
    const uint64_t word = get_word(data, place), bit = UINT64_C(1) << rand_r(&seed) % 64;
    const uint64_t choices[] = {get_word(data, other),
                                word + 1,
                                word - 1,
                                word ^ bit,
                                bit,
                                bit - 1,
                                0,
                                UINT64_MAX,
                                UINT64_C(0x7ff) << 52,
                                word ^ (bit >> 52 << 52)};
    const size_t count = sizeof choices / sizeof *choices, choice = rand_r(&seed) % (count + 2);
    set_word(data, place, choices[choice < count ? choice : 0]);
    if (choice >= count)
        set_word(data, other, word);
    return size;
}
