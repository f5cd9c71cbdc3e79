_target_: baselines.LOF
display_name: LOF (wide grid)
higher_is: anomalous
scaler: [standard, minmax]
grid:
  n_neighbors: [2, 5, 10, 20, 50, 100, 300]
  p: [1, 2]  # the L1 or the L2 distance
shared_grid: [n_neighbors]
tuned: true
