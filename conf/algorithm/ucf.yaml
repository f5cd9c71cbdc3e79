_target_: ucf.UCF
display_name: UCF
scaler: minmax
degrees: [2, 3, 4, 5, 6, 7, 8]
shared_pass: true
params:
  scaling: null  # the harness has scaled
