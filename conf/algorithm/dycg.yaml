_target_: baselines.DyCG
display_name: DyCG
scaler: minmax
params:
  scaling: null  # the harness has scaled
  degrees: [2, 3, 4, 5]
