_target_: ucf.UCG
display_name: UCG
scaler: minmax
params:
  scaling: null  # the harness has scaled
  degrees: [2, 3, 4, 5, 6, 7, 8]
