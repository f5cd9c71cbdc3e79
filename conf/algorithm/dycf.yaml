_target_: baselines.DyCF
display_name: DyCF
scaler: minmax
degrees: [2, 3, 4, 5]
params:
  scaling: null  # the harness has scaled
