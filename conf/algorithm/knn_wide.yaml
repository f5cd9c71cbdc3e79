_target_: baselines.KNN
display_name: KNN (wide grid)
higher_is: anomalous
scaler: [standard, minmax]
grid:
  n_neighbors: [1, 3, 10, 30, 100, 300]
  method: [largest, mean]
  p: [1, 2]  # the L1 or the L2 distance
shared_grid: [n_neighbors, method]
tuned: true
