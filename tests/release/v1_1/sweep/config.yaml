# To run this sweep again: python -m runners.sweep --config THIS_FILE [KEY=VALUE ...]
datasets:
- demo_iris
- /home/user/project/plant.yaml
exclude:
- plant_large
algorithms:
- ucf_tabular
- loda
- /home/user/project/spread.yaml
algorithm: {}
degrees: null
protocol:
- contaminated
- one_class
first_seed: 42
repeats: 3
seeds:
- 42
test_size: 0.3
scaler: auto
limits:
  time_s: 7200
  memory_gb: 16
threads: 1
workers: null
data_dir: null
out: /home/user/project/sweep
log_file: null
plan: false
retry: false
read:
  label: null
  anomaly: null
  normal: null
  features: null
  ignore: null
  keep: null
  categories: null
  typed: false
  task: labelled
  missing: error
  header: null
  delimiter: null
  decimal: null
  encoding: null
  sheet: null
launcher:
  name: local
