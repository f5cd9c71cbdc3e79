_target_: baselines.KernelCF
display_name: KernelCF (lin, as defined)
scaler: minmax
degrees: [2, 3, 4, 5]
params:
  scaling: null  # the harness has scaled
  kernel: polynomial
