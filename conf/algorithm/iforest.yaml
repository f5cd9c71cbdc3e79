_target_: pyod.models.iforest.IForest
display_name: IForest
scaler: standard
params:
  random_state: 42  # in every repeat, as in the paper's runs
