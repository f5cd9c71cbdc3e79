_target_: pyod.models.gmm.GMM
display_name: GMM
scaler: standard
params:
  random_state: 42  # in every repeat, as in the paper's runs
