/* The weights of the moves. Taking the coordinates to relax linearly, with covariance C and with
 * mean squared jumps G = sum_m w_m G_m per trial, coordinate i has tau ~ (C G^-1 C)_ii / C_ii. The
 * sum of these is convex in the weights, and a multiplicative iteration finds its minimum. */
#include "sampler/tune.h"

enum {
    N = BMCI_COORDINATES,
    ITERATIONS = 20
};

/* Every move keeps this part of the share that the caller gave it, since it may relax something
 * that no coordinate shows. */
static const double move_floor = 0.15;

/* Replaces `right` by matrix^-1 right, for a positive definite matrix, which is destroyed. */
static void solve(bmci_matrix matrix, bmci_matrix right)
{
    for (int pivot = 0; pivot < N; pivot++)
        for (int row = 0; row < N; row++) {
            const double factor = matrix[row][pivot] / matrix[pivot][pivot];
            for (int column = 0; column < N && row != pivot; column++) {
                matrix[row][column] -= factor * matrix[pivot][column];
                right[row][column] -= factor * right[pivot][column];
            }
        }
    for (int row = 0; row < N; row++)
        for (int column = 0; column < N; column++)
            right[row][column] /= matrix[row][row];
}

/* G^-1 C, with each column divided by its coordinate's deviation. */
static void find_responses(const bmci_tuner *tuner, const bmc_registry *registry,
                           bmci_matrix responses)
{
    bmci_matrix jumps = {{0}};
    for (int i = 0; i < N; i++) {
        for (int j = 0; j < N; j++) {
            const double variance = tuner->chain->scatter[j][j];
            responses[i][j] = variance > 0 ? tuner->chain->scatter[i][j] / sqrt(variance) : 0;
            for (int32_t move = 0; move < registry->move_count; move++)
                jumps[i][j] += registry->moves[move].weight * tuner->moves[move].spread[i][j] /
                               (tuner->moves[move].trials + 1);
        }
        /* Coordinates may be conserved, or tied to one another. */
        jumps[i][i] = jumps[i][i] > 0 ? jumps[i][i] * (1 + 1e-6) : 1;
    }
    solve(jumps, responses);
}

/* How fast the sum of the times falls with a move's weight. */
static double find_benefit(const bmci_move_tuning *move, bmci_matrix responses)
{
    double benefit = 0;
    for (int column = 0; column < N; column++)
        for (int i = 0; i < N; i++)
            for (int j = 0; j < N; j++)
                benefit += responses[i][column] * move->spread[i][j] * responses[j][column];
    return fmax(benefit, 0) / (move->trials + 1);
}

void bmci_tuner_weigh_moves(const bmci_tuner *tuner, bmc_registry *registry)
{
    bmci_move *moves = registry->moves;
    for (int32_t i = 0; i < registry->move_count; i++)
        moves[i].weight = moves[i].share;
    for (int iteration = 0; iteration < ITERATIONS; iteration++) {
        bmci_matrix responses;
        find_responses(tuner, registry, responses);
        double sum = 0;
        for (int32_t i = 0; i < registry->move_count; i++)
            sum += moves[i].weight * sqrt(find_benefit(&tuner->moves[i], responses));
        if (!bmci_is_positive(sum))
            return;
        for (int32_t i = 0; i < registry->move_count; i++)
            moves[i].weight =
                fmax(moves[i].weight * sqrt(find_benefit(&tuner->moves[i], responses)) / sum,
                     move_floor * moves[i].first_share);
    }
}
