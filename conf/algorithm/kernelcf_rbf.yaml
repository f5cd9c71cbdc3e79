_target_: baselines.KernelCF
display_name: KernelCF (RBF, as defined)
scaler: minmax
params:
  scaling: null  # the harness has scaled
  kernel: rbf
