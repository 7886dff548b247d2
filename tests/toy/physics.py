"""Runs that are long enough for their results, and their warnings, to mean something."""
from harness import agrees, parse, results, toy
from tap import run_tests


def test_the_default_run_is_right_and_gives_no_warning():
    done = toy("--json")
    found = parse(done.stdout)
    assert not done.stderr and found["complete"] and found["seconds"] > 0
    for name, value, max_error in [("N", 195.264, 0.15), ("Q2", 131.8, 1.5),
                                   ("action", -457.17, 0.6)]:
        assert agrees(found["observables"][name], value, max_error), name
    assert agrees(found["derived"]["action_per_particle"], -2.3413, 0.003)


def test_chains_merge_with_right_errors():
    found = results("--warmup", 2e5, "--trials", 3e5, "--chains", 8, "--start", "mixed")
    n = found["observables"]["N"]
    assert agrees(n, 195.264, 0.3) and n["r_hat"] < 1.01
    # N is a Poisson count of free particles plus twice one of pairs.
    variance = 131.8 + 4 * 31.73
    assert abs(n["error"] / (2 * n["tau"] * variance / 2.4e6) ** 0.5 - 1) < 0.1


def test_r_hat_flags_hot_against_cold_unbiased_chains():
    done = toy("--moves", "unbiased", "--start", "mixed", "--chains", 2, "--warmup", 1e5,
               "--trials", 3e5, "--json")
    n = parse(done.stdout)["observables"]["N"]
    assert n["r_hat"] > 2 and not n["reliable"] and "the chains disagree" in done.stderr


def test_no_warning_where_unbiased_moves_converge():
    state = ("--t", 30, "--d", 1e-2, "--volume", 1000, "--warmup", 1e5)
    done = toy(*state, "--moves", "unbiased", "--trials", 2e6, "--json")
    unbiased = parse(done.stdout)["observables"]["N"]
    fast = results(*state, "--trials", 1e6)["observables"]["N"]
    assert not done.stderr and fast["error"] < unbiased["error"] / 2
    assert agrees(unbiased, fast["mean"], 0.4)


def test_too_little_warm_up_is_flagged():
    assert "raise --warmup" in toy("--moves", "paper", "--warmup", 1000, "--trials", 3e6).stderr


def test_a_million_particles_run():
    found = results("--volume", 5000 * 6.59e8, "--warmup", 0, "--trials", 1e5)
    assert found["observables"]["N"]["mean"] > 5000 * 131


def test_all_pairs_of_a_large_box_do_not_pass_for_a_collapse():
    found = results("--volume", 1.1e11, "--cutoff", "none", "--warmup", 0, "--trials", 100)
    assert found["observables"]["N"]["mean"] > 20000


run_tests(globals())
