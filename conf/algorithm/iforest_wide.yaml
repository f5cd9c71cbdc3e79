_target_: pyod.models.iforest.IForest
display_name: IForest (wide grid)
scaler: standard
seed_param: random_state
grid:
  max_samples: [64, 256, 1024, 4096, 16384]  # a tree takes all the rows if there are fewer
tuned: true
