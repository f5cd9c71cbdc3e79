# The ablation: TabularUCF's features and distances, with a plain KNN score.
_target_: ucf.tabular.TabularKNN
display_name: TabularKNN
takes_tables: true
protocol_params:
  one_class:
    novelty: true  # the training rows are known to be normal
warm_up_rows: 5000  # a smaller table would not load the compiled kernels
tuned_on: [adbench, uci]
