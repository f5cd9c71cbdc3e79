# docs/slurm.md describes each setting.
name: slurm
profile: null  # your site's YAML file; start from slurm/epyc-7713.yaml
wait: true     # false: submit and return, so that you can log out
follow_only: false  # true: submit no new run, and follow the jobs that there are

# A value given here or on the command line overrides the profile's. sbatch_options are merged.
clusters: null
partition: null
long_partition: null
account: null
qos: null
long_qos: null
constraint: null
cpus: null
memory_flag: null
throttle: null
setup: null
sbatch_options: null
pack_s: null
time_margin_s: null
memory_margin_gb: null
check_detectors: null
