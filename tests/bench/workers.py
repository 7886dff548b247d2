"""The programs that the benchmarks time: libbmc's workers, and LAMMPS."""
import json
import re
import statistics
import subprocess
import tempfile
from pathlib import Path


class Worker:
    """One workload in a process of its own, which waits between turns."""

    def __init__(self, program, name):
        self.name = name
        self.process = subprocess.Popen([program, name], stdin=subprocess.PIPE,
                                        stdout=subprocess.PIPE, text=True)
        self.turn(0.01)  # returns once warm-up is over

    def ask(self, request):
        print(request, file=self.process.stdin, flush=True)
        answer = self.process.stdout.readline()
        if not answer:
            raise SystemExit(f"workload {self.name} failed")
        return json.loads(answer)

    def turn(self, seconds):
        """Nanoseconds per trial."""
        return self.ask(f"run {seconds}")

    def report(self):
        return self.ask("report")

    def close(self):
        self.process.communicate()


LAMMPS_INPUT = """units lj
atom_style atomic
read_data start.data
pair_style lj/cut 3.0
pair_coeff 1 1 1.0 1.0
variable atoms equal atoms
thermo_style custom step v_atoms pe
thermo_modify norm no format float %.12g
thermo 1
run 0
fix mc all gcmc 1 {exchanges} {shifts} 1 {seed} {temperature} {mu} {radius}
run {steps}
"""


class Lammps:
    """`fix gcmc` on a Lennard-Jones worker's state. Each turn starts from its particles."""

    TRIALS_PER_STEP = 5000  # enough that the work between steps does not count
    STEPS = 30

    def __init__(self, twin, temperature, radius, log_activity=None):
        self.twin = twin
        exchanges = 0 if log_activity is None else self.TRIALS_PER_STEP // 2
        self.settings = dict(exchanges=exchanges, shifts=self.TRIALS_PER_STEP - exchanges,
                             temperature=temperature, mu=temperature * (log_activity or 0),
                             radius=radius, steps=self.STEPS)
        self.means = {"N": [], "action": []}

    def run(self, start):
        lines = ["start", "", f"{len(start['positions'])} atoms", "1 atom types"]
        lines += [f"0 {start['side']!r} {axis}lo {axis}hi" for axis in "xyz"]
        lines += ["", "Masses", "", "1 1", "", "Atoms", ""]
        lines += [f"{i} 1 {x!r} {y!r} {z!r}" for i, (x, y, z) in enumerate(start["positions"], 1)]
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "start.data").write_text("\n".join(lines) + "\n")
            script = LAMMPS_INPUT.format(seed=1 + len(self.means["N"]), **self.settings)
            return subprocess.run(["lmp", "-log", "none", "-nocite"], input=script, cwd=folder,
                                  text=True, capture_output=True, check=True).stdout

    def turn(self, _seconds):
        start = self.twin.ask("positions")
        output = self.run(start)
        rows = [(float(count), float(energy) / self.settings["temperature"]) for count, energy
                in re.findall(r"^ *\d+ +(\d+) +(-?[\d.]+) *$", output, re.MULTILINE)]
        if abs(rows[0][1] / start["action"] - 1) > 1e-9:
            raise SystemExit(f"LAMMPS gives an action of {rows[0][1]}, not {start['action']}")
        for column, means in enumerate(self.means.values()):
            means.append(statistics.fmean(row[column] for row in rows[-self.STEPS * 3 // 4:]))
        seconds = float(re.findall(r"Loop time of (\S+)", output)[-1])
        busy = float(re.findall(r"([\d.]+)% CPU use", output)[-1]) / 100
        return 1e9 * seconds * busy / (self.STEPS * self.TRIALS_PER_STEP)

    def report(self):
        return {name: {"mean": statistics.fmean(means),
                       "error": statistics.stdev(means) / len(means) ** 0.5}
                for name, means in self.means.items()}

    def close(self):
        pass
