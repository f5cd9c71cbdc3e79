# @package _global_
# The paper's grid, with KernelCF as its published runs computed it.
defaults:
  - override /dataset: adbench

algorithms: [
  ucf, dycf, dycg, kernelcf_lin_published, kernelcf_rbf_published, knn, cblof, kde, hbos, ecod,
  gmm, ocsvm, loda, pca, iforest,
]
out: outputs/paper
