# @package _global_
# A local dry run of `paper` and of the KernelCF of `fair`, on the 12 Small sets.
defaults:
  - override /dataset: small

algorithms: [
  ucf, dycf, dycg, kernelcf_lin, kernelcf_rbf, kernelcf_lin_published, kernelcf_rbf_published,
  knn, cblof, kde, hbos, ecod, gmm, ocsvm, loda, pca, iforest,
]
out: outputs/small
