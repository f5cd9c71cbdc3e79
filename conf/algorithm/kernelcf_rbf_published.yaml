# What the paper's runs computed, which is not the definition: docs/baselines.md.
_target_: baselines.PublishedKernelCF
display_name: KernelCF (RBF)
scaler: minmax
params:
  scaling: null  # the harness has scaled
  kernel: rbf
  degree: 2  # sets the ridge alone
