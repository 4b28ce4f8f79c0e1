#!/usr/bin/env bash
# One month of NOAA's COADS climatology, put on HEALPix and drawn. The months share nothing, so any batch system
# can run them side by side:
#   sbatch examples/months.sh
#   seq 12 | xargs -P 4 -n 1 examples/months.sh
#SBATCH --array=1-12 --cpus-per-task=1 --mem=300M --time=2
set -euo pipefail

month=${1:-${SLURM_ARRAY_TASK_ID:?give a month, from 1 to 12}}
# Debian's ferret-datasets has the file.
input=${COADS:-/usr/share/ferret-vis/data/coads_climatology.cdf}
folder=${OUT:-out}
names=(January February March April May June July August September October November December)
stem=$(printf '%s/sst-%02d' "$folder" "$month")
mkdir -p "$folder"

# An output appears whole or not at all, so one that exists is finished, and a job can simply be run again.
[ -e "$stem.zarr" ] ||
  hpx map "$input" "$stem.zarr" --select TIME="$month" --column SST --ordering nested --ellipsoid WGS84 --threads 1
[ -e "$stem.png" ] ||
  hpx image "$stem.zarr" "$stem.png" --projection HPX --coasts --colormap turbo --min -2 --max 30 \
    --title "${names[month - 1]}" --width 640
