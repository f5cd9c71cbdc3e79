# What the paper's runs computed, which is not the definition: docs/baselines.md.
_target_: baselines.PublishedKernelCF
display_name: KernelCF (lin)
scaler: minmax
degrees: [2, 3, 4, 5]
params:
  scaling: null  # the harness has scaled
  kernel: polynomial
