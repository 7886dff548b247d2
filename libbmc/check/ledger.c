#include "check/ledger.h"

#include "store/store.h"

#include <stdio.h>

enum {
    MOST_COMBINED = 32 /* species, up to which any conserved sum of counts is found */
};

typedef struct {
    int64_t step;   /* the greatest common divisor of the changes of its count */
    int64_t change; /* in the present trial */
    bool moves;
} account;

struct bmci_ledger {
    const bmc_store *store;
    int64_t step; /* of N */
    bool charge_changes;
    /* The span of the changes of the counts, in reduced echelon form: row s has its pivot at s. */
    double rows[MOST_COMBINED][MOST_COMBINED];
    bool *attribute_changes;
    account species[];
};

bmc_status bmci_ledger_create(const bmc_store *store, bmci_ledger **ledger, bmc_error *error)
{
    *ledger = calloc(1, sizeof **ledger + store->species_count * sizeof(account) +
                            store->attribute_count * sizeof(bool));
    if (!*ledger)
        return bmci_out_of_memory(error, "a check of what is conserved");
    (*ledger)->store = store;
    (*ledger)->attribute_changes = (bool *)&(*ledger)->species[store->species_count];
    return BMC_OK;
}

void bmci_ledger_destroy(bmci_ledger *ledger)
{
    free(ledger);
}

static int64_t common_divisor(int64_t a, int64_t b)
{
    return b == 0 ? llabs(a) : common_divisor(b, a % b);
}

static void subtract_row(int32_t count, double factor, const double *row, double *from)
{
    for (int32_t i = 0; factor != 0 && i < count; i++) {
        from[i] -= factor * row[i];
        from[i] = fabs(from[i]) < 1e-9 ? 0 : from[i];
    }
}

static void extend_span(bmci_ledger *ledger, int32_t count)
{
    double change[MOST_COMBINED];
    for (int32_t s = 0; s < count; s++)
        change[s] = (double)ledger->species[s].change;
    for (int32_t s = 0; s < count; s++)
        subtract_row(count, change[s] * ledger->rows[s][s], ledger->rows[s], change);
    int32_t pivot = 0;
    while (pivot < count && change[pivot] == 0)
        pivot++;
    for (int32_t s = 0; pivot < count && s < count; s++)
        ledger->rows[pivot][s] = change[s] / change[pivot];
    for (int32_t s = 0; pivot < count && s < count; s++)
        if (s != pivot)
            subtract_row(count, ledger->rows[s][pivot], ledger->rows[pivot], ledger->rows[s]);
}

static bool differ(const double *a, const double *b, int32_t count)
{
    return memcmp(a, b, count * sizeof *a) != 0;
}

static void add_edit(bmci_ledger *ledger, const bmc_particle *before, const bmc_particle *after)
{
    const bmc_store *store = ledger->store;
    account *species = &ledger->species[(before ? before : after)->species];
    species->change += !before - !after;
    species->moves |=
        !before || !after || differ(before->position, after->position, BMC_MAX_DIMENSION);
    for (int32_t i = 0; i < store->attribute_count; i++) {
        const bmci_attribute *attribute = &store->attributes[i];
        ledger->attribute_changes[i] |=
            !before || !after ||
            differ(before->attributes + attribute->offset, after->attributes + attribute->offset,
                   attribute->width);
    }
}

void bmci_ledger_add(bmci_ledger *ledger, const bmc_trial *trial)
{
    const bmc_store *store = ledger->store;
    for (int32_t edit = 0; edit < bmc_trial_count(trial); edit++)
        add_edit(ledger, bmc_trial_before(trial, edit), bmc_trial_after(trial, edit));
    if (store->species_count <= MOST_COMBINED)
        extend_span(ledger, store->species_count);
    int64_t total = 0;
    double charge = 0, size = 0;
    for (int32_t s = 0; s < store->species_count; s++) {
        account *species = &ledger->species[s];
        total += species->change;
        charge += (double)species->change * store->species[s].charge;
        size += fabs((double)species->change * store->species[s].charge);
        species->step = common_divisor(species->step, species->change);
        species->change = 0;
    }
    ledger->step = common_divisor(ledger->step, total);
    ledger->charge_changes |= fabs(charge) > 1e-12 * size;
}

#define NOTE(subject, ...)                                                                         \
    bmci_report_add(subject, BMC_VERDICT_NOTE, BMC_PROPERTY_ERGODICITY, __VA_ARGS__)

static void note_step(bmci_subject *subject, const char *what, int64_t step)
{
    if (step == 0)
        NOTE(subject, "they conserve %s", what);
    else if (step == 2)
        NOTE(subject, "they conserve the parity of %s", what);
    else if (step > 2)
        NOTE(subject, "they conserve %s modulo %" PRId64, what, step);
}

/* A species that varies but has no row of its own follows from those that have. */
static bool is_tied(const bmci_ledger *ledger, int32_t species)
{
    return ledger->store->species_count <= MOST_COMBINED && ledger->species[species].step != 0 &&
           ledger->rows[species][species] == 0;
}

static void note_tie(const bmci_ledger *ledger, int32_t species, bmci_subject *subject)
{
    const bmc_store *store = ledger->store;
    char sum[BMC_MESSAGE_SIZE] = "";
    for (int32_t s = 0; s < store->species_count; s++) {
        const double factor = -ledger->rows[s][species];
        const size_t used = strlen(sum);
        if (factor != 0)
            snprintf(sum + used, sizeof sum - used, " %c %g N(%s)", factor < 0 ? '-' : '+',
                     fabs(factor), store->species[s].name);
    }
    NOTE(subject, "they conserve N(%s)%s", store->species[species].name, sum);
}

static void note_counts(const bmci_ledger *ledger, bmci_subject *subject)
{
    const bmc_store *store = ledger->store;
    bool varies = false, charged = false;
    int32_t ties = 0;
    for (int32_t s = 0; s < store->species_count; s++) {
        varies |= ledger->species[s].step != 0;
        charged |= store->species[s].charge != 0;
        ties += is_tied(ledger, s);
    }
    if (!varies) {
        NOTE(subject, "they conserve N and the count of each species, as in a canonical ensemble");
        return;
    }
    const bool keeps_charge = charged && !ledger->charge_changes;
    note_step(subject, "N", ledger->step);
    if (keeps_charge)
        NOTE(subject, "they conserve the charge");
    for (int32_t s = 0; store->species_count > 1 && s < store->species_count; s++) {
        char what[BMC_MESSAGE_SIZE];
        snprintf(what, sizeof what, "the count of species '%s'", store->species[s].name);
        note_step(subject, what, ledger->species[s].step);
        if (is_tied(ledger, s) && (ties > 1 || (ledger->step != 0 && !keeps_charge)))
            note_tie(ledger, s, subject);
    }
}

void bmci_ledger_report(const bmci_ledger *ledger, bmc_report *report)
{
    const bmc_store *store = ledger->store;
    bmci_subject subject = bmci_report_subject(report, BMC_SUBJECT_REGISTRY, "the moves");
    const int32_t earlier = bmc_report_count(report, BMC_ALL);
    note_counts(ledger, &subject);
    for (int32_t s = 0; s < store->species_count; s++)
        if (!ledger->species[s].moves)
            NOTE(&subject, "they never move a particle of species '%s'", store->species[s].name);
    for (int32_t i = 0; i < store->attribute_count; i++)
        if (!ledger->attribute_changes[i])
            NOTE(&subject, "they never change attribute '%s'", store->attributes[i].name);
    if (bmc_report_count(report, BMC_ALL) == earlier)
        bmci_report_add(&subject, BMC_VERDICT_PASSED, BMC_PROPERTY_ERGODICITY,
                        "they conserve no count, charge or parity");
}
