_target_: pyod.models.pca.PCA
display_name: PCA
scaler: standard
params:
  random_state: 42  # in every repeat, as in the paper's runs
