/** @file
 *  All of libbmc, without its companions. See @ref core for the rules that every header follows.
 */
#ifndef BMC_BMC_H
#define BMC_BMC_H

#include <bmc/action.h>
#include <bmc/archive.h>
#include <bmc/bonds.h>
#include <bmc/chains.h>
#include <bmc/check.h>
#include <bmc/checkpoint.h>
#include <bmc/core.h>
#include <bmc/histogram.h>
#include <bmc/history.h>
#include <bmc/moves.h>
#include <bmc/parts.h>
#include <bmc/potential.h>
#include <bmc/prior.h>
#include <bmc/region.h>
#include <bmc/registry.h>
#include <bmc/rng.h>
#include <bmc/sampler.h>
#include <bmc/series.h>
#include <bmc/store.h>
#include <bmc/toy.h>
#include <bmc/trial.h>
#include <bmc/writer.h>
#include <bmc/xyz.h>

#endif
