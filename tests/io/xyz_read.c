/* Reading files as people and other programs save them, and refusing the ambiguous ones. */
#include "stores.h"

#include <iconv.h>
#include <sys/wait.h>

#define PARTICLES "a 1 2 3\nb 4.5 0.25 6\n"

static const char clean[] = "2\n" CUBE COLUMNS "\n" PARTICLES;

static const char *const equivalents[] = {
    "2\n\n" PARTICLES,
    "2\nit's a comment with box=3, dim=7 and caf\xe9\n" PARTICLES,
    "2\r\n" CUBE "\r\na 1 2 3\r\nb 4.5 0.25 6\r\n\x1a",
    "2\r\ra 1 2 3\rb 4.5 0.25 6",
    "2\r\r\n" CUBE "\r\r\na 1 2 3\r\r\nb 4.5 0.25 6\r\r\n",
    "\n2\n\n  cell: 10 10 10\n\na 1 2 3\n \t\nb 4.5 0.25 6\n\n\n",
    "\ufeff1\n\na 9 9 9\n\n\ufeff2\n\n" PARTICLES,
    "\t2\t\t\n\t\n a\t1\t2\t3\t\nb\u00a04.5\u20090.25 6 ",
    "2\nLATTICE = '10 0 0 0 10 0 0 0 10' properties=\"Species:s:1:POS:r:3\" PBC=\"t t "
    "t\"\n" PARTICLES,
    "2\nLattice=[[10, 0, 0], [0, 10, 0], [0, 0, 10]] pbc={True, .true., 1} fixed\n" PARTICLES,
    "2\nLattice=\u201c1D1 0 0 6e-16 10.000001 0 0 0 10\u201d note=\"x \\\" Lattice=1\"\n" PARTICLES,
    "2\n\na 1.0D+00 0.2d1 +3.\nb 45Q-1 .25 0.6+001\n",
    "2\n\na 11 -8 103\nb \u22125.5 10.25 -4\n",
    "2\n\nA 1 2 3 0.5 extra\nB 4.5 0.25 6 -0.5 words\n",
    "2\n\nar 1 2 3\nD 4.5 0.25 6\n",
    "2\n\n18 1 2 3\n1 4.5 0.25 6\n",
    "2\nProperties=pos:R:3:fixed:L:1:Z:I:1\n1 2 3 T 18\n4.5 0.25 6 F 1\n",
    "2\n" COLUMNS ":label:S:1\nH 1 2 3 a\nAr 4.5 0.25 6 b\n",
    "2\n\n" PARTICLES "VEC1 10 0 0\nVEC2 0 10 0\nVEC3 0 0 10\n",
    "1\nLattice=\"5 1 0 0 5 0 0 0 5\"\nother 1 2 3\n0\n\n2\n\n" PARTICLES,
};

static void expect_same_as_clean(const bmc_store *store)
{
    bmc_store *expected = make_cube(3, 10, 2, 1);
    ASSERT_OK(bmc_store_set_particles(expected, 2, (int32_t[]){0, 1},
                                      (double[]){1, 2, 3, 4.5, 0.25, 6}, NULL, &error));
    expect_same_particles(expected, store);
    bmc_store_destroy(expected);
}

START_TEST(untidy_file_reads_like_a_clean_one)
{
    bmc_store *store = make_occupied_cube(3, NULL);
    ASSERT_OK(read_text(store, equivalents[_i], "Ar H,D"));
    expect_same_as_clean(store);
    bmc_store_destroy(store);
}
END_TEST

static const char *const encodings[] = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};

/* Long enough for characters and line ends to straddle the blocks in which a file is read. */
START_TEST(any_unicode_encoding_is_read)
{
    enum {
        COUNT = 12000,
        ROOM = 100 * COUNT
    };
    char *plain = malloc(ROOM), *encoded = malloc(ROOM), *from = plain, *to = encoded;
    size_t left = sprintf(plain, "%s%d\r\n\r\n", _i % 2 ? "\ufeff" : "", COUNT), room = ROOM;
    for (int i = 0; i < COUNT; i++)
        left += sprintf(plain + left, "α\U0001F600 %d\r\n", i);
    iconv_t converter = iconv_open(encodings[_i / 2], "UTF-8");
    ck_assert_int_eq(iconv(converter, &from, &left, &to, &room), 0);
    FILE *file = fopen("wide.xyz", "wb");
    ck_assert(file && fwrite(encoded, ROOM - room, 1, file) == 1 && fclose(file) == 0);

    bmc_store *store = make_cube(1, COUNT, 1, 1);
    ASSERT_OK(bmc_store_add_species(store, "α\U0001F600", 0, 1, NULL, &error));
    ASSERT_OK(bmc_xyz_read(store, "wide.xyz", 0, NULL, &error));
    ck_assert_int_eq(bmc_store_count(store, 1), COUNT);
    for (int i = 0; i < COUNT; i++)
        EXPECT_EQUAL(bmc_store_particle(store, 1, i)->position[0], i);
    bmc_store_destroy(store);
    iconv_close(converter);
    free(plain);
    free(encoded);
}
END_TEST

#define FORMAT BMC_ERROR_FORMAT
#define MISMATCH BMC_ERROR_MISMATCH

static const struct {
    int32_t dimension;
    bmc_status status;
    const char *text, *message;
} refusals[] = {
    {3, FORMAT, " \n\n", "it is empty"},
    {3, FORMAT, "\x1f\x8b\x08", "gzip"},
    {3, FORMAT, "title\n2\n\n" PARTICLES, "line 1: an XYZ file starts with the number"},
    {3, FORMAT, "-2\n\n" PARTICLES, "not with '-2'"},
    {3, FORMAT, "1.5\n\n" PARTICLES, "not with '1.5'"},
    {3, FORMAT, "3\n\n" PARTICLES, "line 1: the count is 3, but the file ends after 2"},
    {3, FORMAT, "2\n" PARTICLES, "line 1: the count is 2, but the file ends after 1"},
    {3, FORMAT, "1\n\n" PARTICLES, "line 4: 'b 4.5 0.25 6' is not the count of a new frame"},
    {3, FORMAT, "5\n\n" PARTICLES "1\nc\na 1 2 3\n", "line 1: the count is 5, but the next frame"},
    {3, FORMAT, "2\n\n" PARTICLES "2\n\na 1 2 3\n", "the last whole frame is number 0"},
    {3, FORMAT, "1\r\n\r\n\r\na 1,5 2 3\r\n", "line 4: '1,5' in column 2 has a comma"},
    {3, FORMAT, "1\n\na,1,2,3\n", "line 3: 'a,1,2,3' is not an element with its coordinates (only"},
    {3, FORMAT, "1\n\na 1 2 3x\n", "line 3: '3x' in column 4 is not a number"},
    {3, FORMAT, "1\n\na 1 0x2 3\n", "'0x2' in column 3 is not a number"},
    {3, FORMAT, "1\n\na 1 2.0-3.0 4\n", "'2.0-3.0' in column 3 is not a number"},
    {3, FORMAT, "1\n\na 1 \x1b[2J 4\n", "'?[2J'"},
    {3, FORMAT, "1\n\na 1 nan 3\n", "'nan' in column 3 is not a finite"},
    {3, FORMAT, "1\n\na 1 1e999 3\n", "'1e999' in column 3 is not a finite"},
    {3, FORMAT, "2\n\na 1 2 3\nb 1 234.5 2 3\n", "line 4: 5 columns, but line 3 has 4"},
    {3, FORMAT, "1\n" COLUMNS "\na 1 2\n", "line 3: 3 columns, but Properties on line 2 has 4"},
    {3, FORMAT, "1\n\n\xe9 1 2 3\n", "is not Unicode: save the file as UTF-8"},
    {3, FORMAT, "0\n" COLUMNS ":\xe9:R:1\n", "is not Unicode"},
    {3, FORMAT, "0\nLattice=\"10 0 0 1 10 0 0 0 10\"\n", "line 2: the cell is skewed"},
    {3, FORMAT, "0\nLattice=\"-10 0 0 0 10 0 0 0 10\"\n", "side 1 of the cell is negative"},
    {3, FORMAT, "0\nLattice=\"10,0 0 0 0 10,0 0 0 0 10,0\"\n", "has 12 (a decimal comma?"},
    {3, FORMAT, "0\nLattice=fcc\n", "'fcc' in Lattice is not a number"},
    {3, FORMAT, "0\nLattice=\"10 0 0\n", "is not closed"},
    {3, FORMAT, "0\n\"Lattice=1\"\n", "must not be inside quotes"},
    {3, FORMAT, "0\n" CUBE CUBE "\n", "Lattice is given twice"},
    {3, FORMAT, "0\n" CUBE "pbc=yes\n", "'yes' in pbc"},
    {3, FORMAT, "0\n" CUBE "dim=5\n", "dim is '5'"},
    {3, FORMAT, "0\n" COLUMNS ":x4:R:1 dim=3\n", "there is a column x4"},
    {4, FORMAT, "0\n" CUBE "dim=4 box=\"10 9 10 10\"\n", "given both as 10 and as 9"},
    {3, FORMAT, "0\nProperties=species:S:1\n", "no column pos"},
    {3, FORMAT, "0\nProperties=pos:R\n", "'pos' in Properties is not followed by a type"},
    {3, FORMAT, "0\nProperties=pos:R:5\n", "cannot be 5 words wide"},
    {4, FORMAT, "0\nProperties=pos:R:4:x4:R:1\n", "needs 3 beside x4"},
    {3, FORMAT, "0\n" COLUMNS ":POS:R:3\n", "the column POS twice"},
    {4, FORMAT, "1\n\na 1 2 3 4 5\n", "any column could be the fourth"},
    {3, FORMAT, "2\n" COLUMNS ":label:S:1\nH 1 2 3 a\nHe 1 2 3 a\n",
     "line 4: the label 'a' has the element He, but H on line 3"},
    {3, MISMATCH, "2\n\na 1 2 3\nH 1 2 3\n", "line 4: unknown species 'H'"},
    {3, MISMATCH, "1\nProperties=pos:R:3\n1 2 3\n", "there is no column species"},
    {3, MISMATCH, "0\nLattice=\"10 0 0 0 10.001 0 0 0 10\"\n",
     "line 2: the cell differs from the store's box: side 2 is 10.001 in the file, and 10 in"},
    {3, MISMATCH, "0\n\nVEC1 9 0 0\n", "side 1 is 9 in the file"},
    {4, MISMATCH, "0\n" CUBE "dim=4 box=\"10 10 10 5\"\n", "side 4 is 5 in the file"},
    {3, MISMATCH, "0\n" CUBE "dim=2\n", "the frame has 2 dimensions, but the store has 3"},
    {2, MISMATCH, "2\n\n" PARTICLES, "line 3: coordinate 3 is 3"},
    {4, MISMATCH, "2\n\n" PARTICLES, "line 3: 3 coordinates, but the store has 4"},
    {3, BMC_ERROR_LIMIT, "1000000000000\n\n" PARTICLES, "line 1: a count of 1000000000000"},
    {3, BMC_ERROR_LIMIT, "10000001\n\n" PARTICLES, "above the cap of 10000000"},
    {3, BMC_ERROR_LIMIT, "0\n" COLUMNS ":u:R:99999999999999999999\n", "more than fit in a line"},
};

START_TEST(refusal_names_line_and_cause_and_changes_nothing)
{
    bmc_store *store = make_occupied_cube(refusals[_i].dimension, NULL);
    const bmc_id id = bmc_store_particle(store, BMC_ALL, 0)->id;
    ASSERT_FAILS(read_text(store, refusals[_i].text, NULL), refusals[_i].status,
                 refusals[_i].message);
    ck_assert(bmc_store_count(store, BMC_ALL) == 1 && bmc_store_find(store, id)->position[0] == 7);
    bmc_store_destroy(store);
}
END_TEST

START_TEST(species_must_be_unambiguous)
{
    bmc_store *store = make_occupied_cube(3, NULL);
    ASSERT_FAILS(read_text(store, "1\n\nC 1 2 3\n", "C C"), FORMAT,
                 "could be the species 'a' or 'b'");
    ASSERT_OK(read_text(store, "1\n\na 1 2 3\n", "b a"));
    ck_assert_int_eq(bmc_store_count(store, 1), 1);
    bmc_store_destroy(store);
    store = make_cube(3, 10, 1, 1);
    ASSERT_OK(read_text(store, "1\nProperties=pos:R:3\n1 2 3\n", NULL));
    ck_assert_int_eq(bmc_store_count(store, 0), 1);
    bmc_store_destroy(store);
}
END_TEST

START_TEST(attributes_come_from_columns_or_priors)
{
    bmc_store *store = make_occupied_cube(3, "rho");
    ASSERT_OK(read_text(store, "1\n" COLUMNS ":v:R:2:RHO:R:1\na 1 2 3 8 9 0.25\n", NULL));
    ck_assert(bmc_store_particle(store, 0, 0)->attributes[0] == 0.25);
    ASSERT_FAILS(read_text(store, "1\n" COLUMNS ":rho:R:2\na 1 2 3 8 9\n", NULL), MISMATCH,
                 "'rho' has width 2 in the file, and 1 in the store");
    ASSERT_FAILS(read_text(store, "1\n" COLUMNS ":Rho:R:1:RHO:R:1\na 1 2 3 8 9\n", NULL), FORMAT,
                 "two columns could be");
    ASSERT_FAILS(read_text(store, clean, NULL), MISMATCH, "no column for the attribute 'rho'");

    const bmc_xyz_options options = {.size = sizeof options, .rng = make_rng(0)};
    ASSERT_OK(bmc_xyz_read_memory(store, sizeof clean - 1, clean, 0, &options, &error));
    const double first = bmc_store_particle(store, 0, 0)->attributes[0];
    const double second = bmc_store_particle(store, 1, 0)->attributes[0];
    ck_assert(first > 0 && first < 1 && second > 0 && second < 1 && first != second);

    ASSERT_OK(read_text(store, "0\n" CUBE "Properties=species:R:1:pos:R:3\n", NULL));
    ck_assert_int_eq(bmc_store_count(store, BMC_ALL), 0);
    bmc_rng_destroy(options.rng);
    bmc_store_destroy(store);
}
END_TEST

START_TEST(frames_are_chosen_by_number)
{
    bmc_store *store = make_occupied_cube(3, NULL);
    bmc_xyz_info info = {.size = sizeof info};
    write_file("run.xyz", "w", "1\n\na 1 2 3\n0\n\n2\n\n" PARTICLES);
    const int counts[] = {2, 1, 0, 2};
    for (int frame = BMC_XYZ_LAST; frame < 3; frame++) {
        ASSERT_OK(bmc_xyz_read(store, "run.xyz", frame, NULL, &error));
        ASSERT_OK(bmc_xyz_describe("run.xyz", frame, &info, &error));
        ck_assert_int_eq(bmc_store_count(store, BMC_ALL), counts[frame + 1]);
        ck_assert(info.frames == 3 && info.particles == counts[frame + 1]);
    }
    ASSERT_REFUSED(bmc_xyz_read(store, "run.xyz", 3, NULL, &error), "run.xyz: there is no frame 3");
    ASSERT_REFUSED(bmc_xyz_read(store, "run.xyz", -2, NULL, &error), "frame is -2");
    ASSERT_FAILS(bmc_xyz_read(store, "no.xyz", 0, NULL, &error), BMC_ERROR_IO, "'no.xyz': No such");
    ASSERT_FAILS(bmc_xyz_describe(".", 0, &info, &error), BMC_ERROR_IO, "Is a directory");

    write_file("run.xyz", "a", "5\n\na 1 2");
    ASSERT_FAILS(bmc_xyz_read(store, "run.xyz", BMC_XYZ_LAST, NULL, &error), FORMAT,
                 "run.xyz: line 10: the count is 5");
    ASSERT_OK(bmc_xyz_read(store, "run.xyz", 2, NULL, &error));
    expect_same_as_clean(store);
    write_file("run.xyz", "w", "1\n\n" PARTICLES);
    ASSERT_FAILS(bmc_xyz_read(store, "run.xyz", 0, NULL, &error), FORMAT, "too low");
    bmc_store_destroy(store);
}
END_TEST

static const struct {
    const char *text;
    int64_t dimension;
} shapes[] = {
    {"1\n\na 1 2 3\n", 0},
    {"1\n" CUBE "\na 1 0 0\n", 3},
    {"1\n" CUBE "pbc=T\na 1 0 0\n", 3},
    {"1\n" CUBE "pbc=\"F F F\"\na 1 0 0\n", 3},
    {"1\n" CUBE "pbc=\"T F F\"\na 1 0 0\n", 1},
    {"1\n" CUBE "pbc=\"T T F\"\na 1 2 0\n", 2},
    {"1\n" CUBE "pbc=\"T T F\"\na 1 2 3\n", 3},
    {"1\nLattice=\"10 0 0 0 10 0 0 0 0\"\na 1 2 0\n", 2},
};

START_TEST(dimension_follows_from_cell_and_coordinates)
{
    bmc_xyz_info info = {.size = sizeof info};
    write_file("shape.xyz", "w", shapes[_i].text);
    ASSERT_OK(bmc_xyz_describe("shape.xyz", 0, &info, &error));
    ck_assert_int_eq(info.dimension, shapes[_i].dimension);
    for (int axis = 0; axis < BMC_MAX_DIMENSION; axis++)
        ck_assert(info.sides[axis] == (axis < info.dimension ? 10 : 0));
}
END_TEST

/* Leaves room for 16 MiB more. The sanitizer's allocator has its space mapped already. */
static void cap_memory(void)
{
    char pages[64] = "";
    FILE *usage = fopen("/proc/self/statm", "r");
    ck_assert(usage && fgets(pages, sizeof pages, usage) && fclose(usage) == 0);
    struct rlimit limit;
    ck_assert_int_eq(getrlimit(RLIMIT_AS, &limit), 0);
#ifndef __SANITIZE_ADDRESS__
    limit.rlim_cur = strtoul(pages, NULL, 10) * sysconf(_SC_PAGESIZE) + (16 << 20);
#endif
    ck_assert_int_eq(setrlimit(RLIMIT_AS, &limit), 0);
}

START_TEST(claimed_count_takes_no_memory)
{
    bmc_store *store = make_occupied_cube(3, NULL);
    bmc_xyz_info info = {.size = sizeof info};
    ASSERT_OK(bmc_store_set_max_particles(store, 1000000000, &error));
    write_file("huge.xyz", "w", "1e12\n\n" PARTICLES);
    cap_memory();
    ASSERT_FAILS(bmc_xyz_read(store, "huge.xyz", 0, NULL, &error), BMC_ERROR_LIMIT, "1e12");
    ASSERT_FAILS(bmc_xyz_describe("huge.xyz", 0, &info, &error), BMC_ERROR_LIMIT, "1e12");
    ASSERT_FAILS(read_text(store, "1000000000\n\n" PARTICLES, NULL), FORMAT, "ends after 2");
    bmc_store_destroy(store);
}
END_TEST

static const char *const fillers[] = {"1", " ", "\t", "\ufeff"};

START_TEST(endless_line_is_refused)
{
    int ends[2];
    ck_assert_int_eq(pipe(ends), 0);
    const pid_t source = fork();
    if (source == 0) {
        close(ends[0]);
        FILE *stream = fdopen(ends[1], "w");
        for (fputs("1\n", stream); fputs(fillers[_i], stream) >= 0;)
            continue;
        _exit(0);
    }
    char path[32];
    snprintf(path, sizeof path, "/dev/fd/%d", ends[0]);
    bmc_store *store = make_occupied_cube(3, NULL);
    cap_memory();
    ASSERT_FAILS(bmc_xyz_read(store, path, 0, NULL, &error), BMC_ERROR_LIMIT, "line 2: longer");
    ASSERT_FAILS(bmc_xyz_read_memory(store, 4, "1\n\n", 0, NULL, &error), FORMAT, "line 3: a NUL");
    close(ends[0]);
    ck_assert_int_eq(waitpid(source, NULL, 0), source);
    bmc_store_destroy(store);
}
END_TEST

void test_cases(TCase *cases)
{
    tcase_add_checked_fixture(cases, enter_scratch, leave_scratch);
    tcase_add_loop_test(cases, untidy_file_reads_like_a_clean_one, 0, LENGTH(equivalents));
    tcase_add_loop_test(cases, any_unicode_encoding_is_read, 0, 2 * LENGTH(encodings));
    tcase_add_loop_test(cases, refusal_names_line_and_cause_and_changes_nothing, 0,
                        LENGTH(refusals));
    tcase_add_test(cases, species_must_be_unambiguous);
    tcase_add_test(cases, attributes_come_from_columns_or_priors);
    tcase_add_test(cases, frames_are_chosen_by_number);
    tcase_add_loop_test(cases, dimension_follows_from_cell_and_coordinates, 0, LENGTH(shapes));
    tcase_add_test(cases, claimed_count_takes_no_memory);
    tcase_add_loop_test(cases, endless_line_is_refused, 0, LENGTH(fillers));
}
