# @package _global_
# ADBench's Small sets: up to 1,000 rows.
datasets: [
  breastw, glass, hepatitis, ionosphere, lymphography, pima, stamps, vertebral, wbc, wdbc, wine,
  wpbc,
]
