# @package _global_
# PyOD's neural detectors, which need the extra `deep`.
defaults:
  - override /dataset: small

algorithms: [autoencoder, deep_svdd, lunar]
out: outputs/deep
