#!/bin/bash
# Runs the scan on a cluster: sbatch scan.slurm. Submit it again until it prints its table.
#SBATCH --job-name=scan
#SBATCH --ntasks=8
#SBATCH --time=12:00:00
#SBATCH --requeue
#SBATCH --open-mode=append
#SBATCH --dependency=singleton

srun --kill-on-bad-exit=1 ./scan 1e12 scan.checkpoint
