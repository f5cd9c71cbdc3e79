# @package _global_
# The paper's grid with KernelCF as defined, and the two forms of UCF that need no labels.
defaults:
  - override /dataset: adbench

algorithms: [
  ucf, ucf_default, ucg, dycf, dycg, kernelcf_lin, kernelcf_rbf, knn, cblof, kde, hbos, ecod, gmm,
  ocsvm, loda, pca, iforest,
]
out: outputs/fair
