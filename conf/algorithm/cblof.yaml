_target_: pyod.models.cblof.CBLOF
display_name: CBLOF
scaler: standard
params:
  random_state: 42  # in every repeat, as in the paper's runs
