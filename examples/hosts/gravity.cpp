// A C++17 host: an ideal gas under gravity, whose field is a C++ object, in four chains on two
// threads. A column of height L holds N = z (1 - exp(-g L)) / g particles.
//
// Usage: gravity [G]

#include <bmc/bmc.h>

#include <cmath>
#include <cstdio>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace
{

constexpr double height = 10, activity = 5;

template <typename Handle> using Owner = std::unique_ptr<Handle, void (*)(Handle *)>;

// Calls a fallible function, and throws if it fails.
template <typename Function, typename... Arguments>
void call(Function function, Arguments... arguments)
{
    bmc_error error{};
    function(arguments..., &error);
    if (error.status != BMC_OK)
        throw std::runtime_error(error.message);
}

// Calls a `create` function, and takes the handle that it gives.
template <typename Handle, typename Function, typename... Arguments>
Owner<Handle> own(void (*destroy)(Handle *), Function create, Arguments... arguments)
{
    Handle *handle = nullptr;
    call(create, arguments..., &handle);
    return {handle, destroy};
}

using Field = std::function<double(const bmc_particle &)>;

void add_field(bmc_action *action, const char *name, Field field)
{
    bmc_field_vtable vtable{};
    vtable.size = sizeof vtable;
    vtable.name = name;
    vtable.action = [](void *data, const bmc_particle *particle) noexcept {
        try {
            return (*static_cast<Field *>(data))(*particle);
        } catch (...) {
            return std::nan(""); // an exception must not unwind through C
        }
    };
    vtable.destroy = [](void *data) noexcept { delete static_cast<Field *>(data); };
    call(bmc_action_add_field, action, &vtable, new Field(std::move(field)), nullptr);
}

// The sampler keeps its parts alive when their owners here go.
Owner<bmc_sampler> make_sampler(double g, uint64_t stream)
{
    const auto store = own(bmc_store_destroy, bmc_store_create, 1, &height);
    call(bmc_store_add_species, store.get(), "gas", 0.0, activity, nullptr);
    const auto action = own(bmc_action_destroy, bmc_action_create, store.get());
    add_field(action.get(), "gravity", [g](const bmc_particle &p) { return g * p.position[0]; });
    const auto moves = own(bmc_registry_destroy, bmc_registry_create, store.get());
    call(bmc_registry_add_exchange, moves.get(), 1.0, 0, nullptr, 0.0, nullptr);
    const auto rng = own(bmc_rng_destroy, bmc_rng_create, 1, stream);
    return own(bmc_sampler_destroy, bmc_sampler_create, action.get(), moves.get(), rng.get(),
               nullptr);
}

bmc_estimate mean_number(double g)
{
    std::vector<Owner<bmc_sampler>> owners;
    std::vector<bmc_sampler *> samplers;
    for (uint64_t stream = 0; stream < 4; stream++)
        samplers.push_back(owners.emplace_back(make_sampler(g, stream)).get());

    bmc_chains_options options{};
    options.size = sizeof options;
    options.threads = 2;
    const auto chains = own(bmc_chains_destroy, bmc_chains_create, 4, samplers.data(), &options);
    call(bmc_chains_warm_up, chains.get(), 10000);
    call(bmc_chains_run, chains.get(), 500000);

    bmc_estimate n{};
    n.size = sizeof n;
    call(bmc_chains_estimate, chains.get(), BMC_OBSERVABLE_N, &n);
    return n;
}

} // namespace

int main(int argc, char **argv)
{
    try {
        const bmc_estimate n = mean_number(argc > 1 ? std::stod(argv[1]) : 0.5);
        std::printf("N = %.4f +- %.4f%s\n", n.mean, n.error, n.reliable ? "" : " (unreliable)");
        return 0;
    } catch (const std::exception &failure) {
        std::fprintf(stderr, "gravity: %s\n", failure.what());
        return 1;
    }
}
