# docs/sweep.md describes each key.
defaults:
  - _self_
  - dataset: demo
  - launcher: local
  - experiment: demo

datasets: []        # names of datasets, files, folders
exclude: []         # names of datasets to leave out
algorithms: []      # names in algorithm/, or YAML files of your own
algorithm: {}       # changes to them, such as algorithm.knn.params.n_neighbors=10
degrees: null       # run only these degrees

protocol: contaminated  # or one_class, or a list of both
scenario: none      # or any of local, cluster, global, dependency, duplicated, irrelevant
first_seed: 42
repeats: 5
seeds: null         # a list, in place of the two above
test_size: 0.3
scaler: auto        # each algorithm's own; or standard, minmax or none for all

limits:
  time_s: 7200
  memory_gb: 16
threads: 1          # of each run
workers: null       # local runs at a time; null is cores / threads

data_dir: null      # a folder with the suites' files; null downloads into the cache
out: outputs/sweep
log_file: null      # null is OUT/sweep.log
plan: false         # print what would run, and stop
retry: false        # make failed runs again

read:               # how your own files are read: docs/files.md
  label: null       # the label column, by name or number from 1
  anomaly: null     # the label value(s) of anomalies
  normal: null      # or the label value(s) of normal rows
  features: null    # use exactly these columns
  ignore: null      # columns to leave out
  keep: null        # columns to use although they look like codes or labels
  categories: null  # columns of numbers that are categories
  typed: false      # true keeps categories and gaps for the detector
  task: labelled    # or classification: make a task from the classes of the label column
  missing: error    # error, impute or drop
  missing_values: null  # more spellings of a gap, such as [-999,TBD]
  header: null      # the line that holds the column names; 0 for none
  delimiter: null
  decimal: null
  encoding: null
  sheet: null
