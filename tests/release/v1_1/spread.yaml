_target_: spread.Spread
higher_is: anomalous
grid:
  order: [1, 2]
tuned: true
