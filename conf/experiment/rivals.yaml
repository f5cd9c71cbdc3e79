# @package _global_
# TabularUCF beside its ablation and the widest grids. Add protocol=one_class for the other protocol.
defaults:
  - override /dataset: all

algorithms: [ucf_tabular, ucf_tabular_knn, knn_wide, lof_wide, iforest_wide]
out: outputs/rivals
